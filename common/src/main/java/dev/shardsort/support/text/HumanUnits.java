package dev.shardsort.support.text;

import java.util.List;
import java.util.Locale;

/** Numbers as people read them, the same in a terminal and on a page. */
public final class HumanUnits {
  private static final List<String> UNITS = List.of("B", "kB", "MB", "GB", "TB", "PB", "EB");

  private HumanUnits() {}

  /** Three digits and a decimal unit, as in 1.25 GB. */
  public static String bytes(double bytes) {
    double value = bytes;
    int unit = 0;
    for (; value >= 999.5 && unit < UNITS.size() - 1; unit++) {
      value /= 1000;
    }
    int decimals = unit == 0 || value >= 99.95 ? 0 : value >= 9.995 ? 1 : 2;
    return format("%." + decimals + "f %s", value, UNITS.get(unit));
  }

  public static String rate(double bytes, double millis) {
    return bytes(bytes * 1000 / Math.max(1, millis)) + "/s";
  }

  public static String seconds(double millis) {
    return format("%.2f s", millis / 1000);
  }

  public static String count(long count) {
    return format("%,d", count);
  }

  public static String cores(long count) {
    return count + (count == 1 ? " core" : " cores");
  }

  public static String ratio(double ratio) {
    return format("%.2f", ratio);
  }

  public static String percent(double share) {
    return format("%.0f%%", 100 * share);
  }

  private static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }

  /** A size of memory, in the unit of {@code -S}. */
  public static String mebibytes(long bytes) {
    return String.format(Locale.ROOT, "%,d MiB", bytes >> 20);
  }
}
