package dev.shardsort.parquet;

import dev.shardsort.options.Pass;
import dev.shardsort.options.SortOptions;
import dev.shardsort.parquet.read.CellFormat;
import dev.shardsort.parquet.schema.Column;
import dev.shardsort.record.format.RecordFormat;
import dev.shardsort.record.key.BinaryRows;
import dev.shardsort.record.key.Findings;
import dev.shardsort.record.key.Ordering;
import dev.shardsort.record.key.PassColumns;
import java.util.List;

/**
 * The rows of a Parquet table, as every worker must know them.
 *
 * @param columns in the order of a row's cells
 */
public record ParquetRows(List<Column> columns) implements BinaryRows {
  /** A sample needs only the cells of the key, which come first. */
  @Override
  public RecordFormat format(Findings findings, Pass pass) {
    return new CellFormat(
        pass.samples() ? columns.subList(0, ParquetKey.cellsOf(findings.columns())) : columns);
  }

  @Override
  public Ordering ordering(Findings findings, SortOptions options, Pass pass) {
    PassColumns keys = PassColumns.of(findings, options, pass);
    return keys.ordering(() -> new ParquetKey(columns, keys, options, pass));
  }
}
