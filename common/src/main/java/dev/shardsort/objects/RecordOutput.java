package dev.shardsort.objects;

import dev.shardsort.SortException;
import dev.shardsort.record.key.KeyBuffer;
import java.io.DataOutput;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Objects;

/** What a codec writes to. It writes what a {@link DataOutputStream} would, with less work. */
final class RecordOutput extends OutputStream implements DataOutput {
  private static final int MAX_UTF_BYTES = 0xffff;

  private final KeyBuffer bytes;
  private final long limitBytes;
  private final DataOutputStream general = new DataOutputStream(this);
  private int start;

  RecordOutput(KeyBuffer bytes, long limitBytes) {
    this.bytes = bytes;
    this.limitBytes = limitBytes;
  }

  /** Says that an object's key and record come next. */
  void startRecord() {
    start = bytes.length();
  }

  /** Adds a byte that the codec never sees, since a run cannot hold an empty record. */
  void endRecord() {
    checkRoom(0);
    bytes.put(0);
  }

  @Override
  public void write(int value) {
    checkRoom(1);
    bytes.put(value);
  }

  @Override
  public void write(byte[] source) {
    write(source, 0, source.length);
  }

  @Override
  public void write(byte[] source, int offset, int length) {
    Objects.checkFromIndexSize(offset, length, source.length);
    checkRoom(length);
    bytes.write(source, offset, length);
  }

  @Override
  public void writeBoolean(boolean value) {
    write(value ? 1 : 0);
  }

  @Override
  public void writeByte(int value) {
    write(value);
  }

  @Override
  public void writeShort(int value) {
    put(value, Short.BYTES);
  }

  @Override
  public void writeChar(int value) {
    put(value, Character.BYTES);
  }

  @Override
  public void writeInt(int value) {
    put(value, Integer.BYTES);
  }

  @Override
  public void writeLong(long value) {
    put(value, Long.BYTES);
  }

  @Override
  public void writeFloat(float value) {
    writeInt(Float.floatToIntBits(value));
  }

  @Override
  public void writeDouble(double value) {
    writeLong(Double.doubleToLongBits(value));
  }

  @Override
  public void writeBytes(String text) {
    text.chars().forEach(this::write);
  }

  @Override
  public void writeChars(String text) {
    text.chars().forEach(this::writeChar);
  }

  @Override
  public void writeUTF(String text) throws IOException {
    int length = text.length();
    writeShort(length);
    bytes.reserve(Math.min(length, MAX_UTF_BYTES));
    int at = bytes.length();
    byte[] target = bytes.bytes();
    for (int i = 0; i < length; i++) {
      char unit = text.charAt(i);
      if (unit == 0 || unit > Byte.MAX_VALUE || length > MAX_UTF_BYTES) {
        bytes.truncate(at - Short.BYTES);
        general.writeUTF(text);
        return;
      }
      target[at + i] = (byte) unit;
    }
    bytes.truncate(at + length);
  }

  private void put(long value, int count) {
    checkRoom(count);
    bytes.putBytes(value, count);
  }

  private void checkRoom(int more) {
    if ((long) bytes.length() - start + more > limitBytes) {
      throw SortException.input(
          "an object and its key take more than the limit of "
              + limitBytes
              + " bytes; raise memory, which is buffer-size, to twelve times their size");
    }
  }
}
