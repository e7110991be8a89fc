package dev.shardsort.parquet.format;

import java.util.Arrays;

/**
 * Reads the fields of a struct in Thrift's compact form. Unlike the generated classes it takes no
 * memory for what a struct claims, passes values that are newer than they are, and can give a
 * field's own bytes.
 */
public final class ThriftStruct {
  static final int I32 = 5;
  static final int I64 = 6;
  static final int BINARY = 8;
  static final int LIST = 9;
  static final int STRUCT = 12;

  private static final int TRUE = 1;
  private static final int FALSE = 2;
  private static final int BYTE = 3;
  private static final int I16 = 4;
  private static final int DOUBLE = 7;
  private static final int SET = 10;
  private static final int MAP = 11;
  private static final int UUID_TYPE = 13;

  /** In a list's header, this size says that the real one follows. */
  static final int LONG_LIST = 15;

  private static final int MAX_DEPTH = 32;

  private final ByteCursor in;
  private int id;
  private int type;
  private boolean unread;

  public ThriftStruct(ByteCursor in) {
    this.in = in;
  }

  /** The bytes of the struct that comes next. */
  public static byte[] copy(ByteCursor in) {
    int from = in.position();
    skip(in, STRUCT, 0);
    return Arrays.copyOfRange(in.bytes(), from, in.position());
  }

  /** A struct's bytes, with another value in a field that is a number. */
  public static byte[] withNumber(byte[] struct, int field, long value) {
    ByteCursor in = ByteCursor.of(struct);
    for (ThriftStruct fields = new ThriftStruct(in); fields.next(); ) {
      if (fields.id == field) {
        PageBuffer changed = new PageBuffer();
        changed.write(struct, 0, in.position());
        fields.number();
        changed.putZigzag(value);
        changed.write(struct, in.position(), in.remaining());
        return changed.toArray();
      }
    }
    return struct;
  }

  /** Moves to the next field, if there is one. It skips a value that has not been read. */
  public boolean next() {
    if (unread && type != TRUE && type != FALSE) {
      skip(in, type, 0);
    }
    int header = in.nextByte();
    type = header & 0xf;
    unread = type != 0;
    id = !unread ? 0 : header >>> 4 == 0 ? (int) in.zigzag() : id + (header >>> 4);
    return unread;
  }

  public int id() {
    return id;
  }

  public boolean isNumber() {
    return type == I16 || type == I32 || type == I64;
  }

  public long number() {
    read(isNumber());
    return in.zigzag();
  }

  /** A number that is no larger than an int, and not negative. */
  public int count() {
    long number = number();
    ParquetException.check(
        number >= 0 && number <= Integer.MAX_VALUE, "a size or a count is out of range");
    return (int) number;
  }

  public boolean isTrue() {
    read(type == TRUE || type == FALSE);
    return type == TRUE;
  }

  public byte[] binary() {
    read(type == BINARY);
    return in.copy(in.varint());
  }

  /** The caller reads it to its end. */
  public ThriftStruct struct() {
    read(type == STRUCT);
    return new ThriftStruct(in);
  }

  /** The size of a list of structs. The caller reads them all from the cursor. */
  public int structs() {
    read(type == LIST);
    int header = in.nextByte();
    int size = sizeOf(in, header);
    ParquetException.check(
        size == 0 || (header & 0xf) == STRUCT, "a list has items of the wrong type");
    return size;
  }

  private void read(boolean hasType) {
    ParquetException.check(hasType, "a field has the wrong type");
    unread = false;
  }

  /** Each item takes a byte at least. */
  private static int sizeOf(ByteCursor in, int header) {
    long size = header >>> 4 == LONG_LIST ? in.varint() : header >>> 4;
    if (size < 0 || size > in.remaining()) {
      in.take(size);
    }
    return (int) size;
  }

  private static void skip(ByteCursor in, int type, int depth) {
    ParquetException.check(depth < MAX_DEPTH, "its metadata is nested too deeply");
    switch (type) {
      case TRUE, FALSE, BYTE -> in.take(1);
      case I16, I32, I64 -> in.varint();
      case DOUBLE -> in.take(Double.BYTES);
      case UUID_TYPE -> in.take(2L * Long.BYTES);
      case BINARY -> in.take(in.varint());
      case LIST, SET -> {
        int header = in.nextByte();
        for (int left = sizeOf(in, header); left > 0; left--) {
          skip(in, header & 0xf, depth + 1);
        }
      }
      case MAP -> {
        long size = in.varint();
        int types = size == 0 ? 0 : in.nextByte();
        for (long i = 0; i < size; i++) {
          skip(in, types >>> 4, depth + 1);
          skip(in, types & 0xf, depth + 1);
        }
      }
      case STRUCT -> {
        for (ThriftStruct fields = new ThriftStruct(in); fields.next(); fields.unread = false) {
          if (fields.type != TRUE && fields.type != FALSE) {
            skip(in, fields.type, depth + 1);
          }
        }
      }
      default -> throw ParquetException.damaged("a field has an unknown type");
    }
  }
}
