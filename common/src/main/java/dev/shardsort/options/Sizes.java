package dev.shardsort.options;

import com.sun.management.OperatingSystemMXBean;
import dev.shardsort.memory.ContainerMemory;
import java.lang.management.ManagementFactory;
import java.math.BigInteger;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Amounts of memory, spelled as for GNU sort's {@code -S}. */
public final class Sizes {
  private static final String SUFFIXES = "bKMGTPEZY";

  private Sizes() {}

  /**
   * Reads a number of KiB, or a number with a suffix: {@code b}, {@code K} to {@code Y}, or {@code
   * %} of the memory of the machine or container. Returns bytes, at most {@link Long#MAX_VALUE}.
   */
  public static long parse(String text) {
    Matcher size = Pattern.compile("\\s*\\+?([0-9]+)([bKMGTPEZYkmgt%]?)").matcher(text);
    if (!size.matches()) {
      throw new IllegalArgumentException("expected a whole number and one of b, K, M, G, T or %");
    }
    BigInteger number = new BigInteger(size.group(1));
    String suffix = size.group(2).isEmpty() ? "K" : size.group(2);
    BigInteger bytes;
    if (suffix.equals("%")) {
      long memory =
          Math.min(
              ContainerMemory.LIMIT_BYTES,
              ((OperatingSystemMXBean) ManagementFactory.getOperatingSystemMXBean())
                  .getTotalMemorySize());
      bytes = number.multiply(BigInteger.valueOf(memory)).divide(BigInteger.valueOf(100));
    } else {
      int power = suffix.equals("b") ? 0 : SUFFIXES.indexOf(suffix.toUpperCase(Locale.ROOT));
      bytes = number.shiftLeft(10 * power);
    }
    return bytes.min(BigInteger.valueOf(Long.MAX_VALUE)).longValue();
  }

  /** Bytes as {@link #parse} reads them back. */
  public static String format(long bytes) {
    return bytes + "b";
  }
}
