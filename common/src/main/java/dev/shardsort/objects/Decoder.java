package dev.shardsort.objects;

import dev.shardsort.Codec;
import dev.shardsort.SortException;
import dev.shardsort.record.SortedRecord;
import dev.shardsort.record.key.KeyBuffer;
import dev.shardsort.support.bytes.ByteSearch;
import java.io.DataInput;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/**
 * Turns records back into objects, for one thread, and makes sure that the codec reads all of each
 * and no more.
 *
 * @param <T> the type of the objects
 */
final class Decoder<T> implements DataInput {
  private final Codec<T> codec;
  private final KeyBuffer record = new KeyBuffer();
  private int position;
  private int end;
  private boolean hasReadTooFar;

  Decoder(Codec<T> codec) {
    this.codec = codec;
  }

  T decode(SortedRecord sorted) {
    record.truncate(0);
    sorted.writeRecord(record);
    position = 0;
    end = record.length() - 1;
    hasReadTooFar = false;
    try {
      T object = codec.read(this);
      if (position < end) {
        throw mismatch("only " + position + " of", null);
      }
      return object;
    } catch (IOException e) {
      throw hasReadTooFar ? mismatch("more than", e) : new UncheckedIOException(e);
    }
  }

  @Override
  public void readFully(byte[] target) throws EOFException {
    readFully(target, 0, target.length);
  }

  @Override
  public void readFully(byte[] target, int offset, int length) throws EOFException {
    System.arraycopy(record.bytes(), take(length), target, offset, length);
  }

  @Override
  public int skipBytes(int count) {
    int skipped = Math.max(0, Math.min(count, end - position));
    position += skipped;
    return skipped;
  }

  @Override
  public boolean readBoolean() throws EOFException {
    return readByte() != 0;
  }

  @Override
  public byte readByte() throws EOFException {
    return record.bytes()[take(1)];
  }

  @Override
  public int readUnsignedByte() throws EOFException {
    return readByte() & 0xff;
  }

  @Override
  public short readShort() throws EOFException {
    return (short) number(Short.BYTES);
  }

  @Override
  public int readUnsignedShort() throws EOFException {
    return (int) number(Short.BYTES);
  }

  @Override
  public char readChar() throws EOFException {
    return (char) number(Character.BYTES);
  }

  @Override
  public int readInt() throws EOFException {
    return (int) number(Integer.BYTES);
  }

  @Override
  public long readLong() throws EOFException {
    return number(Long.BYTES);
  }

  @Override
  public float readFloat() throws EOFException {
    return Float.intBitsToFloat(readInt());
  }

  @Override
  public double readDouble() throws EOFException {
    return Double.longBitsToDouble(readLong());
  }

  @Override
  public @Nullable String readLine() throws IOException {
    if (position == end) {
      return null;
    }
    StringBuilder line = new StringBuilder();
    while (position < end) {
      char next = (char) readUnsignedByte();
      if (next == '\n' || next == '\r') {
        position += next == '\r' && position < end && record.bytes()[position] == '\n' ? 1 : 0;
        break;
      }
      line.append(next);
    }
    return line.toString();
  }

  @Override
  public String readUTF() throws IOException {
    int length = readUnsignedShort();
    int from = take(length);
    byte[] bytes = record.bytes();
    for (int at = from; at < position; at++) {
      if (bytes[at] < 0) {
        position = from - Short.BYTES;
        return DataInputStream.readUTF(this);
      }
    }
    return new String(bytes, from, length, StandardCharsets.ISO_8859_1);
  }

  private long number(int bytes) throws EOFException {
    return Long.reverseBytes(ByteSearch.word(record.bytes(), take(bytes)))
        >>> (Long.SIZE - Byte.SIZE * bytes);
  }

  /** Passes so many bytes, and returns where they start. */
  private int take(int count) throws EOFException {
    if (count > end - position) {
      hasReadTooFar = true;
      throw new EOFException();
    }
    position += count;
    return position - count;
  }

  private SortException mismatch(String amount, @Nullable IOException cause) {
    return new SortException(
        SortException.Kind.USAGE,
        "the codec "
            + codec.getClass().getName()
            + " read "
            + amount
            + " the "
            + end
            + " bytes that it wrote for an object; its read must mirror its write",
        cause);
  }
}
