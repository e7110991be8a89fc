package dev.shardsort.record.format;

import dev.shardsort.support.bytes.ByteSource;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/**
 * The records that one pass hands to the next. Each follows a header with its size and its position
 * in the job's input.
 *
 * @param records their own format; null if they have been changed, and no longer have it
 */
public record FramedFormat(@Nullable RecordFormat records) implements RecordFormat {
  public static final int HEADER_BYTES = Integer.BYTES + Long.BYTES;

  private static final VarHandle SIZE =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.BIG_ENDIAN);
  private static final VarHandle POSITION =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

  /** A header starts with the position, as a record's body does. */
  public static long position(byte[] bytes, int header) {
    return (long) POSITION.get(bytes, header);
  }

  public static void setRecordBytes(byte[] header, int length) {
    SIZE.set(header, Long.BYTES, length);
  }

  /** Of the header and its record together. */
  public static int frameBytes(byte[] bytes, int header) {
    return HEADER_BYTES + (int) SIZE.get(bytes, header + Long.BYTES);
  }

  @Override
  public int frame(byte[] bytes, int from, int to, int[] bounds) {
    int count = 0;
    bounds[0] = from;
    for (int at = from;
        count < bounds.length - 1
            && to - at >= HEADER_BYTES
            && to - at >= frameBytes(bytes, at); ) {
      at += frameBytes(bytes, at);
      bounds[++count] = at;
    }
    return count;
  }

  @Override
  public int headerBytes() {
    return HEADER_BYTES;
  }

  @Override
  public BoundaryFinder boundaries(ByteSource input) {
    return (known, wanted) -> {
      long next = known;
      while (next <= wanted) {
        next += frameBytes(input.toArray(next, next + HEADER_BYTES), 0);
      }
      return next;
    };
  }

  @Override
  public byte[] missingEnding(String name, long length, byte[] tail) {
    return new byte[0];
  }

  @Override
  public long endOfWholeRecords(ByteSource file, long from) {
    return file.length();
  }

  @Override
  public Role roleOf(byte[] bytes, int from, int to, boolean mayBeFirst) {
    return records == null ? Role.SORTED : records.roleOf(bytes, from, to, /* mayBeFirst= */ true);
  }
}
