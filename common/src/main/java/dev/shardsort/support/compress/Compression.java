package dev.shardsort.support.compress;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.zip.Deflater;
import java.util.zip.GZIPOutputStream;

/**
 * A compression format. Both allow members to be joined, which is how output is made in parallel.
 */
public enum Compression {
  GZIP(".gz"),
  ZSTD(".zst");

  /** The bytes that it takes to recognise a format. */
  public static final int MAGIC_BYTES = 4;

  private static final int GZIP_BUFFER_BYTES = 1 << 16;

  private final String ending;

  Compression(String ending) {
    this.ending = ending;
  }

  /** The format that a file's name claims. */
  public static Optional<Compression> ofName(String name) {
    String lower = name.toLowerCase(Locale.ROOT);
    return lower.endsWith(GZIP.ending)
        ? Optional.of(GZIP)
        : lower.endsWith(ZSTD.ending) ? Optional.of(ZSTD) : Optional.empty();
  }

  /** A name without the ending of a compression format. */
  public static String withoutEnding(String name) {
    return ofName(name).isPresent() ? name.substring(0, name.lastIndexOf('.')) : name;
  }

  /** The format that a file's first bytes show. */
  public static Optional<Compression> ofContent(byte[] start) {
    int magic = ByteBuffer.wrap(Arrays.copyOf(start, MAGIC_BYTES)).getInt();
    if (magic >>> Short.SIZE == 0x1f8b && (start.length == 2 || start[2] == Deflater.DEFLATED)) {
      return Optional.of(GZIP);
    }
    boolean skippableFrame = (magic & 0xf0ffffff) == 0x502a4d18;
    return magic == 0x28b52ffd || skippableFrame ? Optional.of(ZSTD) : Optional.empty();
  }

  /** Decompresses all members. A stream that is cut off or damaged throws; it never just ends. */
  public InputStream decompressing(InputStream in, WindowLimit limit) throws IOException {
    return this == GZIP ? new GzipMemberStream(in) : Zstandard.decompressing(in, limit);
  }

  /** One whole member. */
  public byte[] compress(byte[] bytes) {
    if (this == ZSTD) {
      return Zstandard.compress(bytes);
    }
    ByteArrayOutputStream member = new ByteArrayOutputStream(bytes.length / 2);
    try (OutputStream gzip = new GZIPOutputStream(member, GZIP_BUFFER_BYTES)) {
      gzip.write(bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return member.toByteArray();
  }
}
