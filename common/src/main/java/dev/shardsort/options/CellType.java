package dev.shardsort.options;

/** How a column's cells are ordered. */
public enum CellType {
  /** By code point, or as the locale does. */
  TEXT,
  /** As text, ignoring case. */
  NOCASE,
  /** As text, with each run of digits compared as a number. */
  NATURAL,
  /** As exact numbers. */
  NUM,
  /** As moments in time, or times of day. */
  DATE,
  /** As numbers of bytes, such as 1.5G. */
  SIZE,
  /** As numbers with k, M and B for thousands, millions and billions. */
  AMOUNT,
  /** As lengths of time, such as 2m30s. */
  DURATION,
  /** As IPv4 and IPv6 addresses. */
  IP,
  /** As dotted versions, such as 1.10.2. */
  VERSION,
  /** As the values stand in a list. */
  LISTED;

  /** Whether this type accepts any text, so that no cell can be invalid. */
  public boolean isText() {
    return this == TEXT || this == NOCASE || this == NATURAL;
  }
}
