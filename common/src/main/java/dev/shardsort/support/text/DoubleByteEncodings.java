package dev.shardsort.support.text;

import java.nio.charset.Charset;
import java.util.List;
import java.util.Locale;

/** The East Asian encodings, in which a character's second byte may equal a sign of ASCII. */
public final class DoubleByteEncodings {
  /** In these the second byte may be a backslash or a pipe. */
  public static final List<String> OVERLAPPING = List.of("windows-31j", "GBK", "x-windows-950");

  private DoubleByteEncodings() {}

  /** Files under the usual names often have the further characters that Windows adds. */
  public static String widest(String name) {
    return switch (name.toLowerCase(Locale.ROOT).replaceAll("[-_]", "")) {
      case "shiftjis", "sjis", "cp932" -> "windows-31j";
      case "gb2312", "cp936" -> "GBK";
      case "big5", "cp950" -> "x-windows-950";
      case "euckr", "cp949" -> "x-windows-949";
      default -> name;
    };
  }

  /** The name by which people know an encoding. */
  public static String usualName(String name) {
    return switch (name) {
      case "windows-31j" -> "Shift_JIS";
      case "x-windows-950" -> "Big5";
      case "x-windows-949" -> "EUC-KR";
      default -> name;
    };
  }

  public static boolean includes(Charset charset) {
    return overlapsAscii(charset.name()) || charset.name().equals("EUC-JP");
  }

  /** Whether a character's second byte may be one of ASCII's, from @ on. */
  public static boolean overlapsAscii(String name) {
    return OVERLAPPING.contains(name)
        || List.of("GB18030", "Big5-HKSCS", "x-windows-949").contains(name);
  }

  /** Whether a byte at a character's start has a second one, in an encoding that overlaps ASCII. */
  public static boolean isFirstOfTwo(String name, int value) {
    return value > 0x80 && !(value >= 0xa0 && value < 0xe0 && name.equals("windows-31j"));
  }
}
