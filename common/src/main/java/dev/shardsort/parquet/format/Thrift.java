package dev.shardsort.parquet.format;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import shaded.parquet.org.apache.thrift.TBase;
import shaded.parquet.org.apache.thrift.TException;
import shaded.parquet.org.apache.thrift.protocol.TCompactProtocol;
import shaded.parquet.org.apache.thrift.transport.TIOStreamTransport;

/**
 * Turns Parquet's generated structs into bytes and back, and writes the fields that hold bytes
 * which were kept.
 */
public final class Thrift {
  private Thrift() {}

  public static byte[] toBytes(TBase<?, ?> struct) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try {
      struct.write(new TCompactProtocol(new TIOStreamTransport(bytes)));
    } catch (TException e) {
      throw new IllegalStateException("cannot write " + struct.getClass().getSimpleName(), e);
    }
    return bytes.toByteArray();
  }

  /**
   * Fills a struct. Bytes from a file must have passed {@link ThriftStruct#copy}, which checks
   * their sizes.
   */
  public static <T extends TBase<?, ?>> T read(T struct, byte[] bytes) {
    try {
      struct.read(
          new TCompactProtocol(
              new TIOStreamTransport(new ByteArrayInputStream(bytes)), bytes.length, bytes.length));
      return struct;
    } catch (TException e) {
      throw ParquetException.damaged("a " + struct.getClass().getSimpleName() + " is not valid");
    }
  }

  /** This and the next methods write the field whose id follows the last one's. */
  public static void putInt(PageBuffer out, int value) {
    out.put(1 << 4 | ThriftStruct.I32);
    out.putZigzag(value);
  }

  public static void putLong(PageBuffer out, long value) {
    out.put(1 << 4 | ThriftStruct.I64);
    out.putZigzag(value);
  }

  public static void putBinary(PageBuffer out, byte[] value) {
    out.put(1 << 4 | ThriftStruct.BINARY);
    out.putVarint(value.length);
    out.write(value);
  }

  /** The structs must follow. */
  public static void beginStructs(PageBuffer out, int count) {
    out.put(1 << 4 | ThriftStruct.LIST);
    out.put(Math.min(count, ThriftStruct.LONG_LIST) << 4 | ThriftStruct.STRUCT);
    if (count >= ThriftStruct.LONG_LIST) {
      out.putVarint(count);
    }
  }

  public static void endStruct(PageBuffer out) {
    out.put(0);
  }
}
