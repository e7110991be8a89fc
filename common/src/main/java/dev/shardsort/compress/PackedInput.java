package dev.shardsort.compress;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * The buffered bytes of an archive. At their end {@link #peek} returns fewer bytes, and a read
 * throws {@link EOFException}. The source's own failures are thrown unchecked, so that they pass
 * through a decoder's library and are not mistaken for damage.
 */
final class PackedInput extends InputStream {
  private final InputStream source;
  private final byte[] array;
  private final ByteBuffer buffer;
  private boolean ended;

  PackedInput(InputStream source, int bufferBytes) {
    this.source = source;
    this.array = new byte[bufferBytes];
    this.buffer = ByteBuffer.wrap(array).order(ByteOrder.LITTLE_ENDIAN).limit(0);
  }

  /** The array behind the buffer that {@link #peek} returns. */
  byte[] array() {
    return array;
  }

  /** Returns the buffer, filled to at least {@code bytes} if the input and the buffer allow. */
  ByteBuffer peek(int bytes) {
    if (buffer.remaining() < bytes && !ended) {
      buffer.compact();
      try {
        while (buffer.position() < bytes && buffer.hasRemaining() && !ended) {
          int read = source.read(array, buffer.position(), buffer.remaining());
          ended = read < 0;
          buffer.position(buffer.position() + Math.max(0, read));
        }
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      buffer.flip();
    }
    return buffer;
  }

  /** A copy of the next bytes, or of fewer at the end. */
  byte[] peekBytes(int bytes) {
    byte[] next = new byte[Math.min(bytes, peek(bytes).remaining())];
    buffer.get(buffer.position(), next);
    return next;
  }

  /** Returns the buffer, filled to at least {@code bytes}, or throws. */
  ByteBuffer require(int bytes) throws EOFException {
    if (peek(bytes).remaining() < bytes) {
      throw new EOFException();
    }
    return buffer;
  }

  int readInt() throws EOFException {
    return require(Integer.BYTES).getInt();
  }

  @Override
  public int read() throws EOFException {
    return require(1).get() & 0xff;
  }

  @Override
  public int read(byte[] target, int offset, int length) throws EOFException {
    int count = Math.min(length, require(Math.min(1, length)).remaining());
    buffer.get(target, offset, count);
    return count;
  }
}
