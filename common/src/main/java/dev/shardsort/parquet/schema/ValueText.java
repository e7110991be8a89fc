package dev.shardsort.parquet.schema;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shardsort.parquet.format.Words;
import dev.shardsort.parquet.schema.ValueType.Kind;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoField;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.UUID;

/** Values as the names of a partition's folders have them. Each can be read back exactly. */
public final class ValueText {
  private static final int NANO_DIGITS = 9;
  private static final long JULIAN_EPOCH_DAY = 2_440_588;

  /** A longer exponent would take long to multiply out. */
  private static final int MAX_EXPONENT = 2000;

  private ValueText() {}

  public static boolean exists(ValueType type) {
    return type.kind() != Kind.INTERVAL
        && type.kind() != Kind.UNORDERED
        && !type.isWideTimestamp()
        && !(type.kind() == Kind.FLOAT && type.isBytes());
  }

  /**
   * The text of a value in a padded array.
   *
   * @throws DateTimeException if it is no time of the calendar or the clock
   */
  public static byte[] format(ValueType type, byte[] bytes, int from, int to) {
    if (type.kind() == Kind.STRING || type.kind() == Kind.BINARY) {
      return Arrays.copyOfRange(bytes, from, to);
    }
    long value = Words.get(bytes, from, type.isShort() ? type.width() : Long.BYTES);
    long signed = type.width() == Integer.BYTES ? (int) value : value;
    String text =
        switch (type.kind()) {
          case BOOLEAN -> String.valueOf(value != 0);
          case UNSIGNED -> Long.toUnsignedString(value);
          case FLOAT -> shortest(type, value);
          case DECIMAL ->
              new BigDecimal(
                      !type.isBytes()
                          ? BigInteger.valueOf(signed)
                          : from == to ? BigInteger.ZERO : new BigInteger(bytes, from, to - from),
                      type.scale())
                  .toPlainString();
          case DATE -> LocalDate.ofEpochDay(signed).toString();
          case TIME ->
              DateTimeFormatter.ISO_LOCAL_TIME.format(
                  LocalTime.ofNanoOfDay(signed * power(NANO_DIGITS - type.scale())));
          case TIMESTAMP ->
              format(
                  LocalDateTime.ofEpochSecond(
                      Math.floorDiv(signed, power(type.scale())),
                      (int)
                          (Math.floorMod(signed, power(type.scale()))
                              * power(NANO_DIGITS - type.scale())),
                      ZoneOffset.UTC));
          case INT96 ->
              format(
                  LocalDate.ofEpochDay(
                          (int) Words.get(bytes, from + Long.BYTES, Integer.BYTES)
                              - JULIAN_EPOCH_DAY)
                      .atStartOfDay()
                      .plusNanos(value));
          case UUID ->
              new UUID(
                      Long.reverseBytes(value),
                      Long.reverseBytes(Words.get(bytes, from + Long.BYTES)))
                  .toString();
          default -> Long.toString(signed);
        };
    return text.getBytes(UTF_8);
  }

  /** The value that a text stands for, if it is one of the type. */
  public static Optional<byte[]> parse(ValueType type, byte[] text) {
    if (type.kind() == Kind.STRING || type.kind() == Kind.BINARY) {
      return Optional.of(text).filter(any -> type.width() == 0 || type.width() == text.length);
    }
    try {
      return exists(type) ? Optional.of(parse(type, new String(text, UTF_8))) : Optional.empty();
    } catch (IllegalArgumentException | ArithmeticException | DateTimeException otherText) {
      return Optional.empty();
    }
  }

  private static byte[] parse(ValueType type, String text) {
    return switch (type.kind()) {
      case BOOLEAN ->
          integer(
              type,
              new BigInteger(
                  text.toLowerCase(Locale.ROOT).replace("true", "1").replace("false", "0")),
              1);
      case UNSIGNED -> integer(type, new BigInteger(text), Byte.SIZE * type.width());
      case FLOAT ->
          Words.toBytes(
              type.width() == Float.BYTES
                  ? Float.floatToIntBits(Float.parseFloat(text))
                  : Double.doubleToLongBits(Double.parseDouble(text)),
              type.width());
      case DECIMAL -> decimal(type, new BigDecimal(text));
      case DATE -> signed(type, BigInteger.valueOf(LocalDate.parse(text).toEpochDay()));
      case TIME ->
          ticks(type, BigDecimal.valueOf(LocalTime.parse(text).toNanoOfDay(), NANO_DIGITS));
      case TIMESTAMP ->
          ticks(
              type,
              BigDecimal.valueOf(moment(text).getLong(ChronoField.NANO_OF_SECOND), NANO_DIGITS)
                  .add(BigDecimal.valueOf(moment(text).toEpochSecond(ZoneOffset.UTC))));
      case INT96 ->
          ByteBuffer.allocate(type.width())
              .order(ByteOrder.LITTLE_ENDIAN)
              .putLong(moment(text).toLocalTime().toNanoOfDay())
              .putInt(Math.toIntExact(moment(text).toLocalDate().toEpochDay() + JULIAN_EPOCH_DAY))
              .array();
      case UUID ->
          ByteBuffer.allocate(type.width())
              .putLong(UUID.fromString(text).getMostSignificantBits())
              .putLong(UUID.fromString(text).getLeastSignificantBits())
              .array();
      default -> signed(type, new BigInteger(text));
    };
  }

  private static String shortest(ValueType type, long bits) {
    return type.width() == Float.BYTES
        ? Float.toString(Float.intBitsToFloat((int) bits))
        : Double.toString(Double.longBitsToDouble(bits));
  }

  private static String format(LocalDateTime moment) {
    return DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(moment).replace('T', ' ');
  }

  private static LocalDateTime moment(String text) {
    return LocalDateTime.parse(text.replace(' ', 'T').replaceFirst("(Z|\\+00(:?00)?)$", ""));
  }

  private static byte[] ticks(ValueType type, BigDecimal seconds) {
    return signed(type, seconds.movePointRight(type.scale()).toBigIntegerExact());
  }

  private static byte[] decimal(ValueType type, BigDecimal number) {
    if (Math.abs((long) number.scale()) > MAX_EXPONENT) {
      throw new ArithmeticException("out of range");
    }
    BigInteger digits = number.movePointRight(type.scale()).toBigIntegerExact();
    if (!type.isBytes()) {
      return signed(type, digits);
    }
    byte[] least = digits.toByteArray();
    if (type.width() > 0 && least.length > type.width()) {
      throw new ArithmeticException("out of range");
    }
    byte[] bytes = new byte[Math.max(type.width(), least.length)];
    Arrays.fill(bytes, (byte) (digits.signum() < 0 ? -1 : 0));
    System.arraycopy(least, 0, bytes, bytes.length - least.length, least.length);
    return bytes;
  }

  private static byte[] signed(ValueType type, BigInteger number) {
    return Words.toBytes(
        type.width() == Integer.BYTES ? number.intValueExact() : number.longValueExact(),
        type.width());
  }

  private static byte[] integer(ValueType type, BigInteger number, int mostBits) {
    if (number.signum() < 0 || number.bitLength() > mostBits) {
      throw new ArithmeticException("out of range");
    }
    return Words.toBytes(number.longValue(), type.width());
  }

  private static long power(int digits) {
    return BigInteger.TEN.pow(digits).longValue();
  }
}
