package dev.shardsort.support.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shardsort.SortException;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.bytes.Sha256;
import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The folders of partitions, {@code COLUMN=VALUE}, escaped as Hive does. No value makes a name that
 * is too long, leads elsewhere, or is that of another value.
 */
public final class HiveNames {
  /**
   * Stands between the start of a long value and its hash. No other name has it, since a tilde is
   * never escaped.
   */
  public static final String SHORTENED = "%7E";

  private static final String EMPTY = "__HIVE_DEFAULT_PARTITION__";
  private static final byte[] EMPTY_BYTES = EMPTY.getBytes(UTF_8);

  /** What common file systems allow in one name. */
  private static final int MAX_NAME_BYTES = 255;

  private static final int MAX_COLUMN_BYTES = 128;
  private static final int HASH_DIGITS = 32;
  private static final HexFormat HEX = HexFormat.of().withUpperCase();
  private static final boolean[] IS_SPECIAL = new boolean[256];

  static {
    Arrays.fill(IS_SPECIAL, 0, ' ', true);
    for (char special : "\"#%'*/:=?\\\177{[]^".toCharArray()) {
      IS_SPECIAL[special] = true;
    }
  }

  private HiveNames() {}

  /** {@code COLUMN=}, which starts the name of each of a column's folders. */
  public static byte[] start(String column) {
    byte[] name = LosslessText.toUtf8(column);
    byte[] start = (escape(name, /* firstToo= */ column.startsWith(".")) + "=").getBytes(UTF_8);
    if (start.length > MAX_COLUMN_BYTES) {
      throw SortException.usage(
          "the name of a column of --partition-by may have " + (MAX_COLUMN_BYTES - 1) + " bytes");
    }
    return start;
  }

  /** Writes the rest of a folder's name, after a start of so many bytes. */
  public static void writeValue(byte[] text, int from, int to, int startBytes, ByteSink out) {
    boolean isPlain = from < to && startBytes + to - from <= MAX_NAME_BYTES && text[from] != '_';
    for (int at = from; at < to && isPlain; at++) {
      isPlain = text[at] >= 0 && !IS_SPECIAL[text[at]];
    }
    if (isPlain) {
      out.write(text, from, to - from);
    } else {
      out.write(
          from == to
              ? EMPTY_BYTES
              : nameOf(Arrays.copyOfRange(text, from, to), MAX_NAME_BYTES - startBytes));
    }
  }

  /**
   * Like {@link #writeValue}, for a value that may be null or empty. Returns false if it is too
   * long to be written whole.
   */
  public static boolean writeWhole(byte @Nullable [] value, int startBytes, ByteSink out) {
    byte[] name =
        value == null
            ? EMPTY_BYTES
            : escape(value, /* firstToo= */ Arrays.equals(value, EMPTY_BYTES)).getBytes(UTF_8);
    out.write(name);
    return startBytes + name.length <= MAX_NAME_BYTES;
  }

  /** The bytes that a folder's name has after its sign; empty for a null. */
  public static Optional<byte[]> valueOf(String name) {
    return name.equals(EMPTY) ? Optional.empty() : Optional.of(unescape(name));
  }

  /** The columns and values of a path of such folders. */
  public static Map<String, String> valuesOf(String folders) {
    Map<String, String> values = new LinkedHashMap<>();
    for (String folder : folders.split("/")) {
      String value = folder.substring(folder.indexOf('=') + 1);
      values.put(
          new String(unescape(folder.substring(0, folder.indexOf('='))), UTF_8),
          new String(valueOf(value).orElse(new byte[0]), UTF_8));
    }
    return values;
  }

  private static byte[] nameOf(byte[] value, int maxBytes) {
    String name = escape(value, /* firstToo= */ Arrays.equals(value, EMPTY_BYTES));
    byte[] whole = name.getBytes(UTF_8);
    if (whole.length <= maxBytes) {
      return whole;
    }
    Sha256 hash = new Sha256();
    hash.write(value);
    String start = new String(whole, 0, maxBytes - SHORTENED.length() - HASH_DIGITS, UTF_8);
    // The cut may fall inside a character or an escape.
    return (start.replaceFirst("(\ufffd|%.?)\\z", "")
            + SHORTENED
            + hash.hex().substring(0, HASH_DIGITS))
        .getBytes(UTF_8);
  }

  /** Of text that is not UTF-8, all bytes beyond ASCII are escaped too. */
  private static String escape(byte[] text, boolean firstToo) {
    boolean isUtf8 = LosslessText.isUtf8(text, 0, text.length);
    ByteArrayOutputStream name = new ByteArrayOutputStream();
    for (int at = 0; at < text.length; at++) {
      if (IS_SPECIAL[text[at] & 0xff] || (text[at] < 0 && !isUtf8) || (at == 0 && firstToo)) {
        name.writeBytes(("%" + HEX.toHexDigits(text[at])).getBytes(UTF_8));
      } else {
        name.write(text[at]);
      }
    }
    return name.toString(UTF_8);
  }

  /** A percent sign without two hex digits stands for itself. */
  public static byte[] unescape(String name) {
    byte[] bytes = LosslessText.toUtf8(name);
    int length = 0;
    for (int at = 0; at < bytes.length; at++) {
      boolean isEscape =
          bytes[at] == '%'
              && at + 2 < bytes.length
              && HexFormat.isHexDigit(bytes[at + 1])
              && HexFormat.isHexDigit(bytes[at + 2]);
      bytes[length++] =
          isEscape
              ? (byte)
                  (HexFormat.fromHexDigit(bytes[++at]) << 4 | HexFormat.fromHexDigit(bytes[++at]))
              : bytes[at];
    }
    return Arrays.copyOf(bytes, length);
  }
}
