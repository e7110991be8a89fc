package dev.shardsort.parquet.format;

import dev.shardsort.compress.Lz4Block;
import dev.shardsort.compress.Zstandard;
import dev.shardsort.posix.NativeLibraries;
import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Locale;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import net.jpountz.lz4.LZ4Compressor;
import net.jpountz.lz4.LZ4Factory;
import org.brotli.dec.BrotliInputStream;
import org.xerial.snappy.Snappy;

/** How pages are compressed. The constants are in the order of their numbers in a file. */
public enum PageCodec {
  UNCOMPRESSED,
  SNAPPY,
  GZIP,
  /** It cannot be read. */
  LZO,
  /** It can only be read. */
  BROTLI,
  /** Hadoop's frames, or by some writers' mistake none. It can only be read. */
  LZ4,
  ZSTD,
  LZ4_RAW;

  static PageCodec of(long number) {
    if (number < 0 || number >= values().length || number == LZO.ordinal()) {
      throw new ParquetException(
          "it is compressed with "
              + (number == LZO.ordinal() ? "LZO" : "the unknown codec " + number)
              + "; write it again with snappy, gzip, zstd, lz4 or brotli");
    }
    return values()[(int) number];
  }

  /** The nearest codec that can be written. */
  public PageCodec written() {
    return this == BROTLI ? ZSTD : this == LZ4 ? LZ4_RAW : this;
  }

  /** No valid data of this size holds more than so many bytes. */
  public long mostContent(int storedBytes) {
    long ratio =
        switch (this) {
          case UNCOMPRESSED -> 1;
          // Three bytes copy 64.
          case SNAPPY -> 22;
          // Each byte of a length adds 255.
          case LZO, LZ4, LZ4_RAW -> 255;
          // Two bits copy 258 bytes.
          case GZIP -> 1032;
          // A block of four bytes repeats one up to 2 Mi times, though the format allows only 128
          // Ki.
          case ZSTD -> 1 << 19;
          // A block has at most 16 MiB.
          case BROTLI -> 1 << 24;
        };
    return ratio * storedBytes;
  }

  /** Fills exactly a range of the target. */
  public void decompress(byte[] packed, int offset, int length, byte[] target, int from, int to) {
    // Writers store no bytes for the values of a page that has none.
    if (length == 0 && from == to) {
      return;
    }
    try {
      int size =
          switch (this) {
            case SNAPPY -> Snappies.decompress(packed, offset, length, target, from, to);
            case GZIP ->
                fill(
                    new GZIPInputStream(new ByteArrayInputStream(packed, offset, length), 1 << 14),
                    target,
                    from,
                    to);
            case BROTLI ->
                fill(
                    Brotli.open(new ByteArrayInputStream(packed, offset, length)),
                    target,
                    from,
                    to);
            case LZ4 ->
                readsAsHadoop(ByteBuffer.wrap(packed, offset, length), target, from, to)
                    ? to - from
                    : Lz4Block.decompress(packed, offset, length, target, from, to) - from;
            case LZ4_RAW -> Lz4Block.decompress(packed, offset, length, target, from, to) - from;
            case ZSTD -> Zstandard.decompressBlock(packed, offset, length, target, from, to);
            case UNCOMPRESSED, LZO -> throw new IllegalStateException(this + " has no decoder");
          };
      ParquetException.check(size == to - from, "a page does not have the size that it claims");
    } catch (IOException e) {
      throw ParquetException.damaged(
          "a page is not valid " + name().toLowerCase(Locale.ROOT) + " data");
    }
  }

  /** Appends the compressed bytes of a page. */
  public void compress(byte[] page, int length, PageBuffer out) {
    // No codec here makes bytes larger than this.
    byte[] target = out.reserve(length + length / 6L + 128);
    int at = out.length();
    try {
      switch (this) {
        case UNCOMPRESSED -> out.write(page, 0, length);
        case SNAPPY -> out.setLength(at + Snappies.compress(page, length, target, at));
        case ZSTD -> out.setLength(at + Zstandard.compressBlock(page, length, target, at));
        case LZ4_RAW -> out.setLength(at + Lz4s.COMPRESSOR.compress(page, 0, length, target, at));
        case GZIP -> {
          try (OutputStream gzip = new GZIPOutputStream(out.asStream(), 1 << 14)) {
            gzip.write(page, 0, length);
          }
        }
        case LZO, BROTLI, LZ4 -> throw new IllegalStateException(this + " has no encoder");
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns how much the stream has, or one more than fits. */
  private static int fill(InputStream content, byte[] target, int from, int to) throws IOException {
    try (content) {
      return content.readNBytes(target, from, to - from) + (content.read() < 0 ? 0 : 1);
    }
  }

  /** Each frame has its size, and then blocks that each follow their compressed size. */
  private static boolean readsAsHadoop(ByteBuffer packed, byte[] target, int from, int to) {
    int at = from;
    long frameEnd = from;
    while (packed.remaining() >= Integer.BYTES) {
      int length = packed.getInt();
      // The frame for no bytes has no block if Hadoop wrote it, and an empty one if Arrow did.
      if (at == frameEnd && !(from == to && length > 0)) {
        frameEnd += Integer.toUnsignedLong(length);
        continue;
      }
      if (frameEnd > to || length < 0 || length > packed.remaining()) {
        return false;
      }
      try {
        at =
            Lz4Block.decompress(
                packed.array(),
                packed.arrayOffset() + packed.position(),
                length,
                target,
                at,
                (int) frameEnd);
      } catch (IOException notFramed) {
        return false;
      }
      packed.position(packed.position() + length);
    }
    return at == to && !packed.hasRemaining();
  }

  /** Each library has a class of its own, so that only a file with that codec needs it. */
  private static final class Snappies {
    private static final int SAMPLE_BYTES = 1 << 15;

    /** The tag of a literal whose length, less one, follows in four bytes. */
    private static final byte LONG_LITERAL = (byte) (63 << 2);

    static {
      NativeLibraries.locate("org.xerial.snappy.lib.path", "libsnappyjava.so", File::getParent);
    }

    /** The library does not check that its result fits. */
    static int decompress(byte[] packed, int offset, int length, byte[] target, int from, int to)
        throws IOException {
      int size = Snappy.uncompressedLength(packed, offset, length);
      return size == to - from ? Snappy.uncompress(packed, offset, length, target, from) : size;
    }

    /**
     * Snappy is slowest where it gains least, as on random digits. So a sample of a large page must
     * shrink by an eighth.
     */
    static int compress(byte[] page, int length, byte[] target, int at) throws IOException {
      boolean pays =
          length < 4 * SAMPLE_BYTES
              || Snappy.compress(page, length / 2, SAMPLE_BYTES, target, at) < SAMPLE_BYTES / 8 * 7;
      return pays ? Snappy.compress(page, 0, length, target, at) : store(page, length, target, at);
    }

    /** Writes the size, and then the page as one literal. */
    private static int store(byte[] page, int length, byte[] target, int at) {
      PageBuffer header = new PageBuffer();
      header.putVarint(length);
      header.write(new byte[] {LONG_LITERAL});
      header.write(Words.toBytes(length - 1L, Integer.BYTES));
      System.arraycopy(header.bytes(), 0, target, at, header.length());
      System.arraycopy(page, 0, target, at + header.length(), length);
      return header.length() + length;
    }
  }

  private static final class Brotli {
    static InputStream open(InputStream packed) throws IOException {
      return new BrotliInputStream(packed);
    }
  }

  private static final class Lz4s {
    static final LZ4Compressor COMPRESSOR = LZ4Factory.safeInstance().fastCompressor();
  }
}
