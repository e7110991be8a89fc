package dev.shardsort.parquet.schema;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.jr.ob.JSON;
import dev.shardsort.options.Setting;
import dev.shardsort.parquet.format.ParquetException;
import dev.shardsort.parquet.schema.ValueType.Kind;
import java.util.UUID;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.TimeUnit;
import org.apache.parquet.format.Type;

/** Reads a field's type from its logical type, or from the converted type that older files have. */
final class LogicalTypes {
  private static final int MAX_WIDTH = 1 << 24;

  /** No decimal has more digits. It bounds the work of turning one into text. */
  private static final int MAX_SCALE = 1000;

  private static final int INT96_BYTES = 12;

  private LogicalTypes() {}

  static ValueType of(SchemaElement element) {
    Type physical = element.getType();
    int width =
        switch (physical) {
          case BOOLEAN -> 1;
          case INT32, FLOAT -> Integer.BYTES;
          case INT64, DOUBLE -> Long.BYTES;
          case INT96 -> INT96_BYTES;
          case BYTE_ARRAY -> 0;
          case FIXED_LEN_BYTE_ARRAY -> element.getType_length();
        };
    ParquetException.check(
        physical == Type.BYTE_ARRAY || (width > 0 && width <= MAX_WIDTH),
        "a field's width is out of range");
    boolean isBytes = physical == Type.BYTE_ARRAY || physical == Type.FIXED_LEN_BYTE_ARRAY;
    Kind own =
        switch (physical) {
          case BOOLEAN -> Kind.BOOLEAN;
          case INT32, INT64 -> Kind.SIGNED;
          case INT96 -> Kind.INT96;
          case FLOAT, DOUBLE -> Kind.FLOAT;
          case BYTE_ARRAY, FIXED_LEN_BYTE_ARRAY -> Kind.BINARY;
        };
    Kind said = kindOf(element, own);
    boolean fits =
        switch (said) {
          case SIGNED, UNSIGNED, DATE, TIME -> own == Kind.SIGNED;
          case TIMESTAMP -> own == Kind.SIGNED || (isBytes && width == INT96_BYTES);
          case DECIMAL -> own == Kind.SIGNED || isBytes;
          case FLOAT -> own == Kind.FLOAT || (isBytes && width == Short.BYTES);
          case UUID -> isBytes && width == 2 * Long.BYTES;
          case INTERVAL -> isBytes && width == 3 * Integer.BYTES;
          case STRING, BINARY -> isBytes;
          case BOOLEAN, INT96, UNORDERED -> true;
        };
    int scale = scaleOf(element);
    ParquetException.check(
        Math.abs((long) scale) <= MAX_SCALE, "a decimal's scale is out of range");
    // Readers ignore an annotation that does not fit the physical type.
    return new ValueType(fits ? said : own, width, isBytes, fits ? scale : 0);
  }

  static String describe(SchemaElement element) {
    if (!element.isSetType()) {
      return "struct<>";
    }
    ValueType type = of(element);
    LogicalType logical = element.getLogicalType();
    LogicalType._Fields which = logical == null ? null : logical.getSetField();
    String detail =
        switch (type.kind()) {
          case SIGNED, UNSIGNED -> String.valueOf(bitsOf(element, type));
          case DECIMAL ->
              "("
                  + (which == LogicalType._Fields.DECIMAL
                      ? requireNonNull(logical).getDECIMAL().getPrecision()
                      : element.getPrecision())
                  + ","
                  + type.scale()
                  + ")";
          case TIME -> "(" + type.scale() + ")";
          case TIMESTAMP ->
              "("
                  + type.scale()
                  + (which == LogicalType._Fields.TIMESTAMP
                          && !requireNonNull(logical).getTIMESTAMP().isIsAdjustedToUTC()
                      ? ")"
                      : ", UTC)");
          case UNORDERED -> which == null ? "" : " " + logical;
          default -> "";
        };
    return Setting.nameOf(type.kind())
        + detail
        + " as "
        + element.getType()
        + (type.isBytes() && type.width() > 0 ? "(" + type.width() + ")" : "");
  }

  static String describeGroup(SchemaElement element) {
    LogicalType logical = element.getLogicalType();
    LogicalType._Fields which = logical == null ? null : logical.getSetField();
    Enum<?> annotation = which != null ? which : element.getConverted_type();
    return annotation == null
        ? "struct"
        : annotation == ConvertedType.MAP_KEY_VALUE ? "map" : Setting.nameOf(annotation);
  }

  private static Kind kindOf(SchemaElement element, Kind own) {
    LogicalType logical = element.getLogicalType();
    if (logical != null) {
      return logical.getSetField() == null
          ? Kind.UNORDERED
          : switch (logical.getSetField()) {
            case STRING, ENUM, JSON -> Kind.STRING;
            case BSON -> Kind.BINARY;
            case DECIMAL -> Kind.DECIMAL;
            case DATE -> Kind.DATE;
            case TIME -> Kind.TIME;
            case TIMESTAMP -> Kind.TIMESTAMP;
            case INTEGER -> logical.getINTEGER().isIsSigned() ? Kind.SIGNED : Kind.UNSIGNED;
            case UUID -> Kind.UUID;
            case FLOAT16 -> Kind.FLOAT;
            case UNKNOWN -> own;
            default -> Kind.UNORDERED;
          };
    }
    return !element.isSetConverted_type()
        ? own
        : switch (element.getConverted_type()) {
          case UTF8, ENUM, JSON -> Kind.STRING;
          case DECIMAL -> Kind.DECIMAL;
          case DATE -> Kind.DATE;
          case TIME_MILLIS, TIME_MICROS -> Kind.TIME;
          case TIMESTAMP_MILLIS, TIMESTAMP_MICROS -> Kind.TIMESTAMP;
          case UINT_8, UINT_16, UINT_32, UINT_64 -> Kind.UNSIGNED;
          case INTERVAL -> Kind.INTERVAL;
          default -> own;
        };
  }

  private static int scaleOf(SchemaElement element) {
    LogicalType logical = element.getLogicalType();
    if (logical != null && logical.getSetField() != null) {
      return switch (logical.getSetField()) {
        case DECIMAL -> logical.getDECIMAL().getScale();
        case TIME -> digitsOf(requireNonNull(logical.getTIME().getUnit()));
        case TIMESTAMP -> digitsOf(requireNonNull(logical.getTIMESTAMP().getUnit()));
        default -> 0;
      };
    }
    return !element.isSetConverted_type()
        ? 0
        : switch (element.getConverted_type()) {
          case DECIMAL -> element.getScale();
          case TIME_MILLIS, TIMESTAMP_MILLIS -> 3;
          case TIME_MICROS, TIMESTAMP_MICROS -> 6;
          default -> 0;
        };
  }

  private static int digitsOf(TimeUnit unit) {
    return unit.isSetMILLIS() ? 3 : unit.isSetMICROS() ? 6 : 9;
  }

  private static int bitsOf(SchemaElement element, ValueType type) {
    LogicalType logical = element.getLogicalType();
    if (logical != null && logical.isSetINTEGER()) {
      return logical.getINTEGER().getBitWidth();
    }
    String converted = String.valueOf(element.getConverted_type());
    return converted.endsWith("_8")
        ? Byte.SIZE
        : converted.endsWith("_16") ? Short.SIZE : Byte.SIZE * type.width();
  }
}
