package dev.shardsort.options;

/** What a text record is. */
public enum Format {
  /** A line. */
  LINES,
  /** A row of cells, which may be quoted; the delimiter is detected. */
  CSV,
  /** A row of cells that are separated by tabs, and may be quoted. */
  TSV,
  /** A line of JSON. */
  JSONL,
  /** A row of a Parquet file. */
  PARQUET
}
