package dev.shardsort.compress;

import com.github.luben.zstd.Zstd;
import com.github.luben.zstd.ZstdCompressCtx;
import dev.shardsort.posix.NativeLibraries;
import java.io.File;
import java.io.IOException;
import java.util.Arrays;
import java.util.Optional;

/**
 * Compresses files and pages with zstd. Only this class, {@link ZstdDecoder} and {@link ZstdFrames}
 * need the zstd library.
 */
public final class Zstandard {
  private static final int FILE_LEVEL = 3;
  private static final int FASTEST_LEVEL = 1;

  static {
    locateLibrary();
  }

  private Zstandard() {}

  static void locateLibrary() {
    NativeLibraries.locate("ZstdNativePath", "libzstd-jni.so", File::getPath);
  }

  /** A quickly compressed page, unless that would be no smaller. */
  public static Optional<byte[]> compressPage(byte[] page, int offset, int length) {
    byte[] packed = new byte[(int) Zstd.compressBound(length)];
    long size =
        Zstd.compressByteArray(packed, 0, packed.length, page, offset, length, FASTEST_LEVEL);
    return size < length ? Optional.of(Arrays.copyOf(packed, (int) size)) : Optional.empty();
  }

  public static byte[] decompressPage(byte[] packed, int maxBytes) {
    return Zstd.decompress(packed, maxBytes);
  }

  /** Compresses into a target that has room, and returns the size. */
  public static int compressBlock(byte[] block, int length, byte[] target, int at) {
    return (int)
        Zstd.compressByteArray(target, at, target.length - at, block, 0, length, FILE_LEVEL);
  }

  /** Decompresses into a range, and returns the size. */
  public static int decompressBlock(
      byte[] packed, int offset, int length, byte[] target, int from, int to) throws IOException {
    try {
      return (int) Zstd.decompressByteArray(target, from, to - from, packed, offset, length);
    } catch (RuntimeException damaged) {
      throw new IOException(damaged);
    }
  }

  static byte[] compress(byte[] bytes) {
    try (ZstdCompressCtx context = new ZstdCompressCtx()) {
      return context.setLevel(FILE_LEVEL).setChecksum(true).compress(bytes);
    }
  }
}
