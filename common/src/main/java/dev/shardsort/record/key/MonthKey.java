package dev.shardsort.record.key;

import dev.shardsort.support.bytes.Ascii;

/** {@code -M}: the month whose abbreviation starts the text. Other text comes first. */
record MonthKey(PosixLocale locale) implements KeyEncoder {

  @Override
  public void encode(byte[] text, int from, int to, KeyBuffer key) {
    key.put(month(text, Ascii.skipBlanks(text, from, to), to));
  }

  @Override
  public int endOfValue(byte[] text, int from, int to) {
    int month = month(text, from, to);
    return month == 0 ? from : from + locale.months()[month - 1].length;
  }

  /** The number, 1 to 12, of the month whose name starts at {@code from}, or 0 if there is none. */
  private int month(byte[] text, int from, int to) {
    for (int month = 0; month < locale.months().length; month++) {
      byte[] name = locale.months()[month];
      int matched = 0;
      while (matched < name.length
          && from + matched < to
          && locale.toUpper(text[from + matched]) == name[matched]) {
        matched++;
      }
      if (matched == name.length) {
        return month + 1;
      }
    }
    return 0;
  }
}
