package dev.shardsort.options;

import dev.shardsort.manifest.Manifest;
import dev.shardsort.support.text.DoubleByteEncodings;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Reads the values of those {@link Settings} that are more than a number or a choice. */
final class SettingValues {
  private SettingValues() {}

  /** The letter of the flag that a value of {@code --sort}, or its abbreviation, stands for. */
  static String sortWord(String word) {
    List<Setting<Boolean>> orders =
        Settings.KEY_FLAGS.stream()
            .filter(
                flag ->
                    flag.name().endsWith("-sort")
                        && flag.name().replace("-sort", "").startsWith(word))
            .toList();
    if (orders.size() != 1) {
      throw new IllegalArgumentException(
          "expected general-numeric, human-numeric, month, numeric, random or version");
    }
    return orders.get(0).letter();
  }

  /**
   * Records are cut without decoding, so an encoding must be UTF-16 or keep line ends, quotes and
   * commas as single bytes.
   */
  static String encoding(String name) {
    if (name.equals("binary")) {
      return name;
    }
    String expected =
        "expected binary, UTF-8, UTF-16, Shift_JIS, GBK, Big5, EUC-JP, EUC-KR or an encoding of one byte a character, such as windows-1252";
    Charset charset;
    try {
      charset = Charset.forName(DoubleByteEncodings.widest(name));
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(expected, e);
    }
    boolean singleByte =
        charset.canEncode()
            && charset.newEncoder().maxBytesPerChar() == 1
            && "\n,".getBytes(charset)[1] == ',';
    if (!singleByte
        && !DoubleByteEncodings.includes(charset)
        && !charset.name().matches("UTF-(8|16|16LE|16BE)")) {
      throw new IllegalArgumentException(expected);
    }
    return charset.name();
  }

  /** One ASCII sign, or the empty string for no escape character. */
  static String escape(String text) {
    if (!text.matches("[!#-/:-@\\[-`{-~]?")) {
      throw new IllegalArgumentException("expected one ASCII sign such as \\, or '' for none");
    }
    return text;
  }

  static String decimalMark(String text) {
    if (!text.equals(".") && !text.equals(",")) {
      throw new IllegalArgumentException("expected . or ,");
    }
    return text;
  }

  /** A language tag, or a POSIX name such as de_DE.UTF-8. C, POSIX and system name no language. */
  static Optional<Locale> locale(String text) {
    String tag = text.replaceFirst("[.@].*", "").replace('_', '-');
    if (tag.equals("C") || tag.equals("POSIX") || text.equals("system")) {
      return Optional.empty();
    }
    Locale locale = Locale.forLanguageTag(tag);
    if (!List.of(Locale.getISOLanguages()).contains(locale.getLanguage())
        && locale.getLanguage().length() != 3
        && !tag.equals("und")) {
      throw new IllegalArgumentException("expected a language tag such as de or sv-SE, or system");
    }
    return Optional.of(locale);
  }

  static String parquetCodec(String text) {
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "snappy", "zstd", "gzip" -> text.toUpperCase(Locale.ROOT);
      case "lz4", "lz4_raw", "lz4-raw" -> "LZ4_RAW";
      case "none", "uncompressed" -> "UNCOMPRESSED";
      default -> throw new IllegalArgumentException("expected snappy, zstd, gzip, lz4 or none");
    };
  }

  static long partSize(String text) {
    long bytes = Sizes.parse(text);
    if (bytes == 0) {
      throw new IllegalArgumentException("expected a size above 0, such as 256M");
    }
    return bytes;
  }

  static String partSuffix(String text) {
    if (!text.matches(Manifest.SUFFIX_PATTERN)) {
      throw new IllegalArgumentException(
          "expected a dot and up to 63 letters, digits and dots, such as .csv.gz");
    }
    return text;
  }
}
