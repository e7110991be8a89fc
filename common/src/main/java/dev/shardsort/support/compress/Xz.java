package dev.shardsort.support.compress;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import org.tukaani.xz.LZMA2Options;
import org.tukaani.xz.MemoryLimitException;
import org.tukaani.xz.XZInputStream;
import org.tukaani.xz.XZOutputStream;

/** The only class that needs the xz library. */
final class Xz {
  /** Its dictionary is a member's size, and the next preset takes four times as long. */
  private static final int PRESET = 3;

  private Xz() {}

  static InputStream decompressing(InputStream in, WindowLimit limit) throws IOException {
    int limitKibibytes = (int) Math.min(Integer.MAX_VALUE, limit.maxBytes() >> 10);
    return new FilterInputStream(
        new XZInputStream(new BufferedInputStream(in, 1 << 16), limitKibibytes)) {
      @Override
      public int read(byte[] target, int offset, int length) throws IOException {
        try {
          return in.read(target, offset, length);
        } catch (MemoryLimitException e) {
          throw WindowLimit.tooSmallFor((long) e.getMemoryNeeded() << 10);
        }
      }
    };
  }

  static byte[] compress(byte[] bytes) throws IOException {
    ByteArrayOutputStream member = new ByteArrayOutputStream();
    try (OutputStream out = new XZOutputStream(member, new LZMA2Options(PRESET))) {
      out.write(bytes);
    }
    return member.toByteArray();
  }
}
