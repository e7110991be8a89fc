package dev.shardsort.parquet.schema;

/**
 * How a column's values are stored, and what they mean.
 *
 * @param width the bytes of each value; 0 if they differ. A boolean has one.
 * @param isBytes whether they are stored as byte arrays, and not as numbers
 * @param scale the digits after the point of a decimal, or of the seconds of a time
 */
public record ValueType(Kind kind, int width, boolean isBytes, int scale) {
  public enum Kind {
    BOOLEAN,
    SIGNED,
    UNSIGNED,
    FLOAT,
    DECIMAL,
    DATE,
    TIME,
    TIMESTAMP,
    INT96,
    INTERVAL,
    STRING,
    BINARY,
    UUID,
    /** Parquet gives it no order, or it is newer than this program. */
    UNORDERED
  }

  /** Whether a value fits a long. */
  public boolean isShort() {
    return width > 0 && width <= Long.BYTES;
  }

  /** Whether it is a timestamp of twelve bytes, which are one little-endian signed number. */
  boolean isWideTimestamp() {
    return kind == Kind.TIMESTAMP && isBytes;
  }

  /**
   * Whether it has an order that readers agree on, so that statistics can have its least and
   * greatest.
   */
  public boolean hasDefinedOrder() {
    return kind != Kind.INT96
        && kind != Kind.INTERVAL
        && kind != Kind.UNORDERED
        && !isWideTimestamp();
  }

  /** Old writers mark no byte array as a string. */
  public boolean mayBeText() {
    return kind == Kind.STRING || (kind == Kind.BINARY && width == 0);
  }

  public boolean isBoolean() {
    return width == 1 && !isBytes;
  }
}
