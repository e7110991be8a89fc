package dev.shardsort.parquet.read;

import dev.shardsort.parquet.format.Words;
import dev.shardsort.parquet.schema.Column;
import dev.shardsort.record.format.BoundaryFinder;
import dev.shardsort.record.format.RecordFormat;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.bytes.ByteSource;
import java.util.List;
import java.util.function.Consumer;

/**
 * Records that are the {@link Column cells} of a row. Only their reader knows where they end, so
 * they are never framed or cut as a flat file's are.
 *
 * @param columns in the order of their cells
 */
public record CellFormat(List<Column> columns) implements RecordFormat {
  /** The count is a last cell. */
  @Override
  public void writeCounted(long count, Consumer<ByteSink> record, ByteSink out) {
    record.accept(out);
    out.write(Words.toBytes(count, Long.BYTES));
  }

  @Override
  public int frame(byte[] bytes, int from, int to, int[] bounds) {
    throw notFlat();
  }

  @Override
  public BoundaryFinder boundaries(ByteSource input) {
    throw notFlat();
  }

  @Override
  public byte[] missingEnding(String name, long length, byte[] tail) {
    throw notFlat();
  }

  @Override
  public long endOfWholeRecords(ByteSource file, long from) {
    throw notFlat();
  }

  private static IllegalStateException notFlat() {
    return new IllegalStateException("a Parquet file is not flat");
  }
}
