package dev.shardsort.compress;

import com.fulcrumgenomics.jlibdeflate.DecompressionResult;
import com.fulcrumgenomics.jlibdeflate.LibdeflateDecompressor;
import com.fulcrumgenomics.jlibdeflate.LibdeflateException;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.bytes.Proportion;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;

/** Reads the members of {@link Bgzf} with libdeflate, which is quick but needs each whole. */
final class BgzfMembers implements ParallelDecoder.Members {
  /** The magic number, the method, and the flag of an extra field. */
  private static final int START = 0x04088b1f;

  /** The extra field's length, its name, and the length of the size that follows. */
  private static final byte[] FIELD = {6, 0, 'B', 'C', 2, 0};

  private static final int FIELD_AT = 10;
  private static final int SIZE_AT = FIELD_AT + FIELD.length;
  private static final int LEAST_BYTES = 28;

  /** A search for a member reads enough for the rest of one member and two whole ones. */
  private static final int PROBE_BYTES = 3 << 16;

  /** Whether a file that starts with these bytes may be BGZF. */
  static boolean mayStart(byte[] magic) {
    return magic.length >= Integer.BYTES
        && ByteBuffer.wrap(magic).order(ByteOrder.LITTLE_ENDIAN).getInt() == START;
  }

  /** Whether the next member is a block of BGZF. */
  static boolean startsAt(PackedInput in) {
    return hasHeader(in.peek(SIZE_AT));
  }

  private static boolean hasHeader(ByteBuffer packed) {
    int from = packed.position();
    return packed.remaining() >= SIZE_AT
        && packed.getInt(from) == START
        && packed.slice(from + FIELD_AT, FIELD.length).equals(ByteBuffer.wrap(FIELD));
  }

  /** See {@link Compression#cut}. A gzip file that is not BGZF is not cut. */
  static long[] cut(ByteSource packed, int runs) {
    LongStream.Builder cuts = LongStream.builder().add(0);
    if (runs > 1 && memberAfter(packed, 0) == 0) {
      for (int run = 1; run < runs; run++) {
        cuts.add(memberAfter(packed, Proportion.of(packed.length(), run, runs)));
      }
    }
    return cuts.add(packed.length()).build().filter(cut -> cut >= 0).sorted().distinct().toArray();
  }

  /** The first place near a position where two members seem to follow each other, or -1. */
  private static long memberAfter(ByteSource packed, long position) {
    byte[] probe = new byte[(int) Math.min(PROBE_BYTES, packed.length() - position)];
    packed.read(position, probe, 0, probe.length);
    ByteBuffer bytes = ByteBuffer.wrap(probe).order(ByteOrder.LITTLE_ENDIAN);
    BgzfMembers members = new BgzfMembers();
    for (int at = 0; at < probe.length; at++) {
      Optional<ParallelDecoder.Member> first = members.measure(bytes.position(at));
      if (first.isPresent()
          && members.measure(bytes.position(at + first.get().packedBytes())).isPresent()) {
        return position + at;
      }
    }
    return -1;
  }

  @Override
  public Optional<ParallelDecoder.Member> measure(ByteBuffer packed) {
    int from = packed.position();
    if (packed.remaining() < LEAST_BYTES || !hasHeader(packed)) {
      return Optional.empty();
    }
    int packedBytes = packed.getChar(from + SIZE_AT) + 1;
    int bytes =
        packedBytes < LEAST_BYTES || packedBytes > packed.remaining()
            ? -1
            : packed.getInt(from + packedBytes - Integer.BYTES);
    return bytes < 0 || bytes > ParallelDecoder.TASK_BYTES
        ? Optional.empty()
        : Optional.of(new ParallelDecoder.Member(from, packedBytes, bytes));
  }

  @Override
  public boolean decompress(
      byte[] packed, List<ParallelDecoder.Member> members, byte[] target, int at) {
    try (LibdeflateDecompressor decompressor = new LibdeflateDecompressor()) {
      int next = at;
      for (ParallelDecoder.Member member : members) {
        DecompressionResult result =
            decompressor.gzipDecompressEx(
                packed, member.from(), member.packedBytes(), target, next, member.bytes());
        if (result.inputBytesConsumed() != member.packedBytes()
            || result.outputBytesProduced() != member.bytes()) {
          return false;
        }
        next += member.bytes();
      }
      return true;
    } catch (LibdeflateException damaged) {
      return false;
    }
  }
}
