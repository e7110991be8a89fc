package dev.shardsort.format;

import dev.shardsort.storage.ByteSource;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Records that end in one given byte. Every other byte, CR and NUL too, is data. */
public final class Lines implements RecordFormat {
  private static final VarHandle WORD =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final long EACH_BYTE = 0x0101010101010101L;
  private static final long LOW_BITS = 0x7f7f7f7f7f7f7f7fL;

  /** A cut nearly always finds its line end in the first read of this size. */
  private static final int FIRST_PROBE_BYTES = 512;

  private static final int MAX_PROBE_BYTES = 1 << 18;

  private final byte terminator;

  public Lines(byte terminator) {
    this.terminator = terminator;
  }

  @Override
  public int frame(byte[] bytes, int from, int to, int[] bounds) {
    long pattern = (terminator & 0xffL) * EACH_BYTE;
    int count = 0;
    bounds[0] = from;
    for (int at = from; at < to; at += Long.BYTES) {
      long word = (long) WORD.get(bytes, at) ^ pattern;
      // The top bit of each byte of the word that is zero, and no other.
      long ends = ~(((word & LOW_BITS) + LOW_BITS) | word | LOW_BITS);
      for (; ends != 0; ends &= ends - 1) {
        int end = at + (Long.numberOfTrailingZeros(ends) >>> 3) + 1;
        if (end > to || count == bounds.length - 1) {
          return count;
        }
        bounds[++count] = end;
      }
    }
    return count;
  }

  @Override
  public long[] cut(ByteSource input, int shards) {
    long[] borders = new long[shards + 1];
    for (int k = 1; k < shards; k++) {
      long wanted = RecordFormat.share(input.length(), k, shards);
      borders[k] = wanted <= borders[k - 1] ? borders[k - 1] : endOfLine(input, wanted - 1);
    }
    borders[shards] = input.length();
    return borders;
  }

  @Override
  public byte[] completion(String name, long length, byte[] tail) {
    boolean whole = length == 0 || tail[tail.length - 1] == terminator;
    return whole ? new byte[0] : new byte[] {terminator};
  }

  @Override
  public boolean mayEndRecord(byte[] bytes, int from, int to) {
    for (int at = from; at < to; at++) {
      if (bytes[at] == terminator) {
        return true;
      }
    }
    return false;
  }

  private long endOfLine(ByteSource input, long inside) {
    int[] bounds = new int[2];
    int probeBytes = FIRST_PROBE_BYTES;
    for (long position = inside; position < input.length(); ) {
      int length = (int) Math.min(probeBytes, input.length() - position);
      byte[] probe = new byte[length + PADDING];
      input.read(position, probe, 0, length);
      if (frame(probe, 0, length, bounds) > 0) {
        return position + bounds[1];
      }
      position += length;
      probeBytes = Math.min(MAX_PROBE_BYTES, probeBytes * 4);
    }
    return input.length();
  }
}
