package dev.shardsort.options;

/** How a column writes its values, where a cell alone may not tell. */
public enum ValueStyle {
  /** 1,234.5, and 31/12/25. */
  USUAL,
  /** 1.234,5. */
  DECIMAL_COMMA,
  /** 12/31/25. */
  MONTH_FIRST,
  /** 25-12-31. */
  YEAR_FIRST,
  /** "Dec 25" is a day, and not a month of 2025. */
  NO_YEAR,
  /** As {@code --date-format} says. */
  PATTERN
}
