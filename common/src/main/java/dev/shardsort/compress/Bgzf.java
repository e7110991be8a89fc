package dev.shardsort.compress;

import com.fulcrumgenomics.jlibdeflate.LibdeflateCompressor;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.zip.CRC32;
import java.util.zip.Deflater;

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

  /** Deflates one block into a buffer, and returns the size. */
  private interface BlockDeflater extends AutoCloseable {
    int deflate(byte[] bytes, int from, int length, byte[] target, int at);

    @Override
    void close();
  }

  /** Compresses bytes into members. Empty input gives the empty member that marks a file's end. */
  static byte[] compress(byte[] bytes) {
    ByteBuffer members =
        ByteBuffer.allocate((bytes.length / BLOCK_BYTES + 1) * MAX_MEMBER_BYTES)
            .order(ByteOrder.LITTLE_ENDIAN);
    try (BlockDeflater deflater =
        Libdeflate.isAvailable() ? new NativeDeflater() : new JdkDeflater()) {
      int from = 0;
      do {
        int length = Math.min(BLOCK_BYTES, bytes.length - from);
        putMember(bytes, from, length, deflater, members);
        from += length;
      } while (from < bytes.length);
    }
    return Arrays.copyOf(members.array(), members.position());
  }

  private static void putMember(
      byte[] bytes, int from, int length, BlockDeflater deflater, ByteBuffer members) {
    int start = members.position();
    members.put(HEADER).putShort((short) 0);
    if (length == 0) {
      members.put(EMPTY_DEFLATE);
    } else {
      int at = members.arrayOffset() + members.position();
      members.position(
          members.position() + deflater.deflate(bytes, from, length, members.array(), at));
    }
    members.putShort(
        start + HEADER.length, (short) (members.position() + TRAILER_BYTES - start - 1));
    CRC32 crc = new CRC32();
    crc.update(bytes, from, length);
    members.putInt((int) crc.getValue()).putInt(length);
  }

  private static final class NativeDeflater implements BlockDeflater {
    private final LibdeflateCompressor compressor = new LibdeflateCompressor(LEVEL);

    @Override
    public int deflate(byte[] bytes, int from, int length, byte[] target, int at) {
      return compressor.deflateCompress(bytes, from, length, target, at, target.length - at);
    }

    @Override
    public void close() {
      compressor.close();
    }
  }

  private static final class JdkDeflater implements BlockDeflater {
    private final Deflater deflater =
        new Deflater(Deflater.DEFAULT_COMPRESSION, /* nowrap= */ true);

    @Override
    public int deflate(byte[] bytes, int from, int length, byte[] target, int at) {
      deflater.reset();
      deflater.setInput(bytes, from, length);
      deflater.finish();
      int size = 0;
      while (!deflater.finished()) {
        size += deflater.deflate(target, at + size, target.length - at - size);
      }
      return size;
    }

    @Override
    public void close() {
      deflater.end();
    }
  }
}
