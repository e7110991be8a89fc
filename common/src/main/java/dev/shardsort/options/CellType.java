package dev.shardsort.options;

/** How a column's cells are ordered. */
public enum CellType {
  /** By code point, or as the locale does. */
  TEXT,
  /** The same without regard to case. */
  NOCASE,
  /** The same with runs of digits as numbers. */
  NATURAL,
  /** As exact numbers. */
  NUM,
  /** As moments in time. */
  DATE
}
