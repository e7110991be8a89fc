package dev.shardsort.compress;

import com.fulcrumgenomics.jlibdeflate.LibdeflateCompressor;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.zip.CRC32;
import java.util.zip.Deflater;
import org.jspecify.annotations.Nullable;

/**
 * BGZF, of the SAM specification: gzip whose small members each say how long they are, so that
 * tabix can seek in it.
 */
final class Bgzf {
  /** This much always fits a member's 64 KiB, even if it does not compress. */
  static final int BLOCK_BYTES = 0xff00;

  /** The header up to the member's size, which is the one extra field. */
  private static final byte[] HEADER = HexFormat.of().parseHex("1f8b08040000000000ff060042430200");

  private static final byte[] EMPTY_DEFLATE = {3, 0};
  private static final int MAX_MEMBER_BYTES = 1 << 16;
  private static final int TRAILER_BYTES = 2 * Integer.BYTES;

  /** libdeflate's level; higher ones cost much time and save little. */
  private static final int LEVEL = 4;

  private Bgzf() {}

  /** Compresses bytes into members. Empty input gives the empty member that marks a file's end. */
  static byte[] compress(byte[] bytes) {
    ByteBuffer members =
        ByteBuffer.allocate((bytes.length / BLOCK_BYTES + 1) * MAX_MEMBER_BYTES)
            .order(ByteOrder.LITTLE_ENDIAN);
    try (LibdeflateCompressor deflater =
        Libdeflate.isAvailable() ? new LibdeflateCompressor(LEVEL) : null) {
      int from = 0;
      do {
        int length = Math.min(BLOCK_BYTES, bytes.length - from);
        putMember(bytes, from, length, deflater, members);
        from += length;
      } while (from < bytes.length);
    }
    return Arrays.copyOf(members.array(), members.position());
  }

  /** Without libdeflate's compressor it takes the JDK's. */
  private static void putMember(
      byte[] bytes,
      int from,
      int length,
      @Nullable LibdeflateCompressor deflater,
      ByteBuffer members) {
    int start = members.position();
    members.put(HEADER).putShort((short) 0);
    if (length == 0) {
      members.put(EMPTY_DEFLATE);
    } else if (deflater == null) {
      deflateWithJdk(bytes, from, length, members);
    } else {
      int at = members.arrayOffset() + members.position();
      int size =
          deflater.deflateCompress(bytes, from, length, members.array(), at, members.remaining());
      members.position(members.position() + size);
    }
    members.putShort(
        start + HEADER.length, (short) (members.position() + TRAILER_BYTES - start - 1));
    CRC32 crc = new CRC32();
    crc.update(bytes, from, length);
    members.putInt((int) crc.getValue()).putInt(length);
  }

  private static void deflateWithJdk(byte[] bytes, int from, int length, ByteBuffer target) {
    Deflater deflater = new Deflater(Deflater.DEFAULT_COMPRESSION, /* nowrap= */ true);
    deflater.setInput(bytes, from, length);
    deflater.finish();
    while (!deflater.finished()) {
      deflater.deflate(target);
    }
    deflater.end();
  }
}
