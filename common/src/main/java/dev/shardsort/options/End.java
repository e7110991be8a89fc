package dev.shardsort.options;

/** An end of some sorted records, as {@code --keep} names it. */
public enum End {
  FIRST,
  LAST
}
