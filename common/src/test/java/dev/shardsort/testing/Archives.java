package dev.shardsort.testing;

import dev.shardsort.compress.Compression;
import java.io.ByteArrayOutputStream;

/** Compressed files for tests. */
public final class Archives {
  private Archives() {}

  /** A whole file, with whatever its format ends in. */
  public static byte[] of(Compression format, byte[] content) {
    return join(format.compress(content), format.ending(false));
  }

  public static byte[] gzip(byte[] content) {
    return of(Compression.GZIP, content);
  }

  public static byte[] join(byte[]... pieces) {
    ByteArrayOutputStream joined = new ByteArrayOutputStream();
    for (byte[] piece : pieces) {
      joined.writeBytes(piece);
    }
    return joined.toByteArray();
  }
}
