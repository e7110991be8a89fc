package dev.shardsort.io;

import dev.shardsort.storage.ByteSource;
import java.io.InputStream;

/** Reads a {@link ByteSource} from its start. */
final class SourceStream extends InputStream {
  private final ByteSource bytes;
  private long position;

  SourceStream(ByteSource bytes) {
    this.bytes = bytes;
  }

  @Override
  public int read() {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
  }

  @Override
  public int read(byte[] target, int offset, int length) {
    int count = (int) Math.min(length, bytes.length() - position);
    bytes.read(position, target, offset, count);
    position += count;
    return count == 0 && length > 0 ? -1 : count;
  }
}
