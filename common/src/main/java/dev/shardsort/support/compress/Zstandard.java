package dev.shardsort.support.compress;

import com.github.luben.zstd.Zstd;
import com.github.luben.zstd.ZstdCompressCtx;
import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import dev.shardsort.support.posix.NativeLibraries;
import java.io.ByteArrayInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Optional;

/** With {@link ZstdFrames}, all that needs the zstd library. */
public final class Zstandard {
  private static final int FILE_LEVEL = 3;
  private static final int FASTEST_LEVEL = 1;
  private static final int MAX_WINDOW_LOG = 31;
  private static final int FRAME_MAGIC = 0xfd2fb528;
  private static final int MAX_HEADER_BYTES = 18;
  private static final int SINGLE_SEGMENT = 0x20;

  static {
    locateLibrary();
  }

  private Zstandard() {}

  static void locateLibrary() {
    NativeLibraries.locate("ZstdNativePath", "libzstd-jni.so");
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

  static byte[] compress(byte[] bytes) {
    try (ZstdCompressCtx context = new ZstdCompressCtx()) {
      return context.setLevel(FILE_LEVEL).setChecksum(true).compress(bytes);
    }
  }

  static InputStream decompressing(InputStream in, WindowLimit limit) throws IOException {
    byte[] header = in.readNBytes(MAX_HEADER_BYTES);
    limit.claim(windowBytes(Arrays.copyOf(header, MAX_HEADER_BYTES)));
    int maxLog =
        Math.min(MAX_WINDOW_LOG, Long.SIZE - Long.numberOfLeadingZeros(limit.maxBytes() - 1));
    InputStream whole = new SequenceInputStream(new ByteArrayInputStream(header), in);
    return new FilterInputStream(new ZstdInputStreamNoFinalizer(whole).setLongMax(maxLog)) {
      @Override
      public int read(byte[] target, int offset, int length) throws IOException {
        try {
          return in.read(target, offset, length);
        } catch (IOException e) {
          if (String.valueOf(e.getMessage()).contains("too much memory")) {
            throw new IOException(
                "a frame has a window that the budget does not allow; -S 4G allows any", e);
          }
          throw e;
        }
      }
    };
  }

  /** What a frame's header asks for, by RFC 8878. */
  private static long windowBytes(byte[] header) {
    if (ByteBuffer.wrap(header).order(ByteOrder.LITTLE_ENDIAN).getInt() != FRAME_MAGIC) {
      return 0;
    }
    long contentBytes = Zstd.getFrameContentSize(header);
    if ((header[4] & SINGLE_SEGMENT) != 0) {
      return contentBytes;
    }
    long base = 1L << (10 + ((header[5] & 0xff) >> 3));
    return base + base / 8 * (header[5] & 7);
  }
}
