package dev.shardsort.record.key;

import dev.shardsort.options.Pass;
import dev.shardsort.options.SortOptions;
import dev.shardsort.record.format.RecordFormat;

/**
 * The rows of a table that is not text. They have types of their own, and so bring their own keys.
 */
public interface BinaryRows {
  RecordFormat format(Findings findings, Pass pass);

  Ordering ordering(Findings findings, SortOptions options, Pass pass);
}
