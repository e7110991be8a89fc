package dev.shardsort.parquet.write;

import dev.shardsort.SortException;
import dev.shardsort.encoding.RecordEncoding;
import dev.shardsort.parquet.format.PageCodec;
import dev.shardsort.parquet.schema.Column;
import dev.shardsort.record.Amount;
import dev.shardsort.resources.JobResources;
import dev.shardsort.support.bytes.ByteWriter;
import dev.shardsort.support.concurrent.Cancellation;
import java.util.List;

/**
 * Writes rows as Parquet.
 *
 * @param columns in the order of a row's cells
 * @param schema the footer's SchemaElements
 * @param keyValues the footer's KeyValues
 */
public record ParquetEncoding(
    List<ParquetEncoding.OutputColumn> columns,
    long blockRecords,
    List<ParquetEncoding.Sorting> sorting,
    List<byte[]> schema,
    List<byte[]> keyValues)
    implements RecordEncoding {
  /** More than a column chunk takes for its headers and its metadata, beside its statistics. */
  private static final int CHUNK_BYTES = 512;

  /** Readers hold the metadata of all row groups at once. */
  private static final int MAX_ROW_GROUPS = 1_000_000;

  /**
   * @param number its place in the file; -1 if it is left out
   */
  public record OutputColumn(Column column, int number, PageCodec codec, boolean hasBloomFilter) {}

  /** A column, by its place in the file, that the rows are in the order of. Nulls come last. */
  public record Sorting(int number, boolean descending) {}

  /**
   * A value can stand in a page, in a dictionary and in several statistics, and take a bloom
   * filter's bits.
   */
  @Override
  public long mostBytes(Amount records) {
    long rowGroups = records.records() / blockRecords + 1;
    if (rowGroups > MAX_ROW_GROUPS) {
      throw SortException.usage(
          "there would be more than " + MAX_ROW_GROUPS + " row groups; raise --row-group-rows");
    }
    long bytesPerGroup = 0;
    for (OutputColumn each : columns) {
      bytesPerGroup +=
          CHUNK_BYTES
              + sizeOf(each.column.categories())
              + (each.column.type().isShort() ? 0 : 2 * Bounds.MAX_BYTES);
    }
    return 4 * records.bytes()
        + rowGroups * bytesPerGroup
        + sizeOf(schema)
        + sizeOf(keyValues)
        + CHUNK_BYTES;
  }

  @Override
  public Encoder newEncoder(ByteWriter out, JobResources resources, Cancellation cancellation) {
    return new RowGroupEncoder(this, out, resources, cancellation);
  }

  @Override
  public Trailer newTrailer(JobResources resources) {
    return new FooterWriter(this, resources);
  }

  int fileColumns() {
    return (int) columns.stream().filter(each -> each.number >= 0).count();
  }

  private static long sizeOf(List<byte[]> values) {
    return values.stream().mapToLong(value -> value.length + Integer.BYTES).sum();
  }
}
