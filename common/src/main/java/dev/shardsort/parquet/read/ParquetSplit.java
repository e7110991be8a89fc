package dev.shardsort.parquet.read;

import dev.shardsort.record.SortSpec;
import dev.shardsort.split.InputBytes;
import dev.shardsort.split.InputSplit;
import dev.shardsort.split.SplitReader;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Rows of Parquet files that follow each other. A row's place is the number of the job's rows
 * before it.
 *
 * @param expectedBytes about the size of its rows
 */
public record ParquetSplit(List<RowRange> ranges, long expectedBytes, @Nullable String holder)
    implements InputSplit {
  @Override
  public SplitReader open(SortSpec spec, InputBytes input) {
    return new ParquetReader(this, spec, input);
  }
}
