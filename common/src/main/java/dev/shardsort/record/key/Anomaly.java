package dev.shardsort.record.key;

/**
 * Something doubtful about a record, which does not stop the sort. A job gives one warning for each
 * kind.
 */
public enum Anomaly {
  INVALID_CELL(
      "1 cell does not fit its",
      "%d cells do not fit their",
      " column's type, and sorted after those that do; the first is in %s"),
  POSSIBLE_ESCAPE(
      "1 row looks",
      "%d rows look",
      " cut at a backslash; if that escapes what follows, use --escape '\\', else --escape ''; the first is in %s"),
  MISALIGNED(
      "1 row does",
      "%d rows do",
      " not keep to the columns of the first rows, and may be misplaced; to sort by words, use -k; the first is in %s");

  private final String one;
  private final String several;
  private final String rest;

  Anomaly(String one, String several, String rest) {
    this.one = one;
    this.several = several;
    this.rest = rest;
  }

  public String warning(long count, String firstPlace) {
    return (count == 1 ? one : several.replace("%d", Long.toString(count)))
        + rest.replace("%s", firstPlace);
  }
}
