package dev.shardsort.support.bytes;

/** Reads a {@link ByteSource} from its start. */
public final class ByteSourceStream extends BulkInputStream {
  private final ByteSource bytes;
  private long position;

  public ByteSourceStream(ByteSource bytes) {
    this.bytes = bytes;
  }

  @Override
  public int read(byte[] target, int offset, int length) {
    int count = (int) Math.min(length, bytes.length() - position);
    bytes.read(position, target, offset, count);
    position += count;
    return count == 0 && length > 0 ? -1 : count;
  }
}
