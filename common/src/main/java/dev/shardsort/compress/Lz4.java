package dev.shardsort.compress;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import net.jpountz.lz4.LZ4Factory;
import net.jpountz.lz4.LZ4FrameOutputStream;
import net.jpountz.xxhash.XXHashFactory;

/** Writes LZ4 frames, with no native code. */
final class Lz4 {
  private Lz4() {}

  static byte[] compress(byte[] bytes) throws IOException {
    ByteArrayOutputStream member = new ByteArrayOutputStream();
    try (OutputStream out =
        new LZ4FrameOutputStream(
            member,
            LZ4FrameOutputStream.BLOCKSIZE.SIZE_1MB,
            /* knownSize= */ -1,
            LZ4Factory.safeInstance().fastCompressor(),
            XXHashFactory.safeInstance().hash32(),
            LZ4FrameOutputStream.FLG.Bits.BLOCK_INDEPENDENCE,
            LZ4FrameOutputStream.FLG.Bits.CONTENT_CHECKSUM)) {
      out.write(bytes);
    }
    return member.toByteArray();
  }
}
