package dev.shardsort.parquet.read;

import dev.shardsort.parquet.format.ByteCursor;
import dev.shardsort.parquet.format.RowGroupMetadata;
import dev.shardsort.support.bytes.ByteSource;
import java.util.List;

/**
 * Some rows of one row group. Its positions are in its file, which starts at {@code fileStart} of
 * the job's input.
 *
 * @param from the first of its rows, counted within the row group
 * @param starts for each column of the table, the page at which to start; or none, to search from
 *     the first
 */
public record RowRange(RowRange.Group group, long from, long to, List<PageCursor.Place> starts) {
  public static RowRange all(Group group) {
    return new RowRange(group, 0, group.rows, List.of());
  }

  /**
   * A row group. Whoever reads it finds the rest in the footer.
   *
   * @param firstPlace the number of the job's rows before it
   * @param dataEnd where the pages of its file end
   */
  public record Group(
      long firstPlace,
      long rows,
      long fileStart,
      long dataEnd,
      Span pages,
      Span metadata,
      ColumnMap columns) {
    /** Reads it from the job's input. */
    public RowGroupMetadata read(ByteSource input) {
      byte[] bytes = input.toArray(fileStart + metadata.from, fileStart + metadata.to);
      return RowGroupMetadata.read(ByteCursor.of(bytes), columns.fileColumns, dataEnd);
    }
  }

  public record Span(long from, long to) {}

  /**
   * Where a file has each column of the table.
   *
   * @param chunks the column's number in the file, or -1
   * @param addedDefinitions 1 where the file has the field as required, and the table as optional
   * @param constants the cell of each column that the file lacks, in their order
   */
  public record ColumnMap(
      int fileColumns, int[] chunks, byte[] addedDefinitions, List<byte[]> constants) {}
}
