package dev.shardsort.support.compress;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;
import net.jpountz.lz4.LZ4Factory;
import net.jpountz.lz4.LZ4FrameInputStream;
import net.jpountz.lz4.LZ4FrameOutputStream;
import net.jpountz.xxhash.XXHashFactory;
import org.apache.commons.compress.compressors.lz4.FramedLZ4CompressorInputStream;

/** LZ4 frames, with no native code. */
final class Lz4 {
  private static final int FLAGS_INDEX = 4;
  private static final int INDEPENDENT_BLOCKS = 0x20;

  private Lz4() {}

  /**
   * lz4-java is quicker, but cannot read blocks that refer to earlier ones, as Python writes them.
   */
  static InputStream decompressing(InputStream compressed) throws IOException {
    InputStream in = new BufferedInputStream(compressed, 1 << 16);
    in.mark(FLAGS_INDEX + 1);
    byte[] start = Arrays.copyOf(in.readNBytes(FLAGS_INDEX + 1), FLAGS_INDEX + 1);
    in.reset();
    return (start[FLAGS_INDEX] & INDEPENDENT_BLOCKS) == 0
        ? new FramedLZ4CompressorInputStream(in, /* decompressConcatenated= */ true)
        : new LZ4FrameInputStream(
            in,
            LZ4Factory.safeInstance().safeDecompressor(),
            XXHashFactory.safeInstance().hash32());
  }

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
