package dev.shardsort.support.bytes;

/** Gathers small writes. Every write that reaches the sink, but the last, is a full buffer. */
public final class ByteWriter implements ByteSink {
  private final ByteSink sink;
  private final byte[] buffer;
  private int filled;
  private long flushed;

  public ByteWriter(ByteSink sink, int bufferBytes) {
    this.sink = sink;
    this.buffer = new byte[bufferBytes];
  }

  /** The number of bytes written so far. */
  public long position() {
    return flushed + filled;
  }

  @Override
  public void write(byte[] bytes, int offset, int length) {
    if (length < buffer.length - filled) {
      System.arraycopy(bytes, offset, buffer, filled, length);
      filled += length;
    } else {
      writeInParts(bytes, offset, length);
    }
  }

  /** Writes seven bits a byte, lowest first; the top bit says that more follow. */
  public void writeVarint(int value) {
    int rest = value;
    for (; rest >= 0x80; rest >>>= 7) {
      writeByte(rest | 0x80);
    }
    writeByte(rest);
  }

  @Override
  public void finish() {
    flush();
    sink.finish();
  }

  @Override
  public void close() {
    sink.close();
  }

  private void writeByte(int value) {
    room();
    buffer[filled++] = (byte) value;
  }

  /** What would fill the whole buffer goes to the sink without a copy. */
  private void writeInParts(byte[] bytes, int offset, int length) {
    for (int done = 0; done < length; ) {
      int part = Math.min(room(), length - done);
      if (part == buffer.length) {
        sink.write(bytes, offset + done, part);
        flushed += part;
      } else {
        System.arraycopy(bytes, offset + done, buffer, filled, part);
        filled += part;
      }
      done += part;
    }
  }

  /** The free space of the buffer, never zero. */
  private int room() {
    if (filled == buffer.length) {
      flush();
    }
    return buffer.length - filled;
  }

  /** Passes on what has been gathered. */
  public void flush() {
    if (filled > 0) {
      sink.write(buffer, 0, filled);
      flushed += filled;
      filled = 0;
    }
  }
}
