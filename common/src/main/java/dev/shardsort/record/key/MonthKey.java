package dev.shardsort.record.key;

import dev.shardsort.support.bytes.Ascii;

/** {@code -M}: the month whose English abbreviation starts the text. Other text comes first. */
public final class MonthKey implements KeyEncoder {
  private static final String[] MONTHS = {
    "JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC"
  };

  @Override
  public void encode(byte[] text, int from, int to, KeyBuffer key) {
    key.put(month(text, Ascii.skipBlanks(text, from, to), to));
  }

  /** The month at {@code from}, from 1, or 0. */
  public static int month(byte[] text, int from, int to) {
    for (int month = 0; month < MONTHS.length; month++) {
      if (Ascii.startsWith(text, from, to, MONTHS[month])) {
        return month + 1;
      }
    }
    return 0;
  }
}
