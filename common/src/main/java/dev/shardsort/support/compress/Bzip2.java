package dev.shardsort.support.compress;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream;

/** bzip2, by Commons Compress. */
final class Bzip2 {
  private Bzip2() {}

  static InputStream decompressing(InputStream in) throws IOException {
    return new BZip2CompressorInputStream(
        new BufferedInputStream(in, 1 << 16), /* decompressConcatenated= */ true);
  }

  static byte[] compress(byte[] bytes) throws IOException {
    ByteArrayOutputStream member = new ByteArrayOutputStream();
    try (OutputStream out = new BZip2CompressorOutputStream(member)) {
      out.write(bytes);
    }
    return member.toByteArray();
  }
}
