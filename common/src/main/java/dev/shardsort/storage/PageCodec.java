package dev.shardsort.storage;

import com.github.luben.zstd.Zstd;
import java.util.Arrays;
import java.util.Optional;

/** Compresses spilled pages. The library is loaded only if this class is. */
final class PageCodec {
  private static final int FASTEST_LEVEL = 1;

  private PageCodec() {}

  /** The compressed page, unless that would be no smaller. */
  static Optional<byte[]> compress(byte[] page, int offset, int length) {
    byte[] packed = new byte[(int) Zstd.compressBound(length)];
    long size =
        Zstd.compressByteArray(packed, 0, packed.length, page, offset, length, FASTEST_LEVEL);
    return size < length ? Optional.of(Arrays.copyOf(packed, (int) size)) : Optional.empty();
  }

  static byte[] decompress(byte[] packed) {
    return Zstd.decompress(packed, PageStore.PAGE_BYTES);
  }
}
