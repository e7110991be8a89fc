package dev.shardsort.parquet.write;

import static java.util.Objects.requireNonNull;

import dev.shardsort.encoding.RecordEncoding;
import dev.shardsort.memory.MemoryPool;
import dev.shardsort.parquet.format.PageBuffer;
import dev.shardsort.parquet.format.Thrift;
import dev.shardsort.parquet.schema.CellCursor;
import dev.shardsort.record.RecordCursor;
import dev.shardsort.record.SortedRecord;
import dev.shardsort.resources.JobResources;
import dev.shardsort.support.bytes.ByteWriter;
import dev.shardsort.support.concurrent.Cancellation;
import java.util.Arrays;
import java.util.List;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SortingColumn;
import org.jspecify.annotations.Nullable;

/**
 * Makes row groups of rows. Their pages wait on a tape until the stretch ends, so that encoding
 * never waits for another bucket.
 *
 * <p>A summary is the stretch's size and then, for each row group, its RowGroup and each column's
 * ColumnIndex and OffsetIndex. Each of those follows its length.
 */
final class RowGroupEncoder implements RecordEncoding.Encoder {
  /** Rows are gathered up to this size, and then taken apart while they are in cache. */
  private static final int BATCH_BYTES = 1 << 17;

  /** What a column needs at most: its page, its dictionary and the table of that. */
  private static final long COLUMN_BYTES = 4 << 20;

  /**
   * A large row is also in a page, in that page's levels and compressed copy, and perhaps in a
   * dictionary.
   */
  private static final int ROW_COPIES = 8;

  private final ParquetEncoding encoding;
  private final ByteWriter out;
  private final JobResources resources;
  private final Cancellation cancellation;
  private final PageSpool spool;
  private final PageBuffer rows = new PageBuffer();
  private final PageBuffer summary = new PageBuffer();
  private final CellCursor leftOut = new CellCursor();
  private final int[] ends = new int[ValueBatch.CAPACITY];
  private final int[] positions = new int[ValueBatch.CAPACITY];

  /** None while it holds no memory. */
  private ColumnWriter.@Nullable Shared columns;

  private MemoryPool.@Nullable Reservation memory;
  private int longestRow;
  private int count;
  private long groupRows;

  RowGroupEncoder(
      ParquetEncoding encoding, ByteWriter out, JobResources resources, Cancellation cancellation) {
    this.encoding = encoding;
    this.out = out;
    this.resources = resources;
    this.cancellation = cancellation;
    this.spool = new PageSpool(resources.store(), cancellation);
  }

  @Override
  public void add(SortedRecord record) {
    if (record.recordLength() > longestRow) {
      reserve(record.recordLength());
    }
    positions[count] = rows.length();
    record.writeRecord(rows);
    ends[count++] = rows.length();
    if (++groupRows == encoding.blockRecords()) {
      endRowGroup();
    } else if (count == ends.length || rows.length() >= BATCH_BYTES) {
      takeRowsApart();
    }
  }

  @Override
  public void addAll(RecordCursor records) {
    while (records.next()) {
      add(records.record());
    }
    endRowGroup();
    release();
  }

  @Override
  public byte[] finish() {
    endRowGroup();
    PageBuffer all = new PageBuffer();
    all.putVarint(spool.placedBytes());
    all.write(summary.bytes(), 0, summary.length());
    summary.clear(0);
    spool.writeTo(out);
    return all.toArray();
  }

  @Override
  public void close() {
    release();
    spool.close();
  }

  /** It lets go before it waits, or two encoders could wait for each other. */
  private void reserve(int rowBytes) {
    if (memory != null) {
      memory.close();
    }
    longestRow = (int) Math.min(Integer.MAX_VALUE, Math.max(BATCH_BYTES, rowBytes * 3L / 2));
    long columnsBytes =
        Math.min(encoding.columns().size() * COLUMN_BYTES, 5L * ColumnWriter.Shared.BYTES / 2);
    memory =
        resources
            .memory()
            .await("encoding Parquet", columnsBytes + (long) ROW_COPIES * longestRow, cancellation);
    if (columns == null) {
      columns =
          resources
              .takeIdle(ColumnWriter.Shared.class)
              .map(idle -> idle.writingTo(spool))
              .orElseGet(() -> new ColumnWriter.Shared(encoding, spool));
    }
  }

  private void release() {
    if (columns != null && groupRows == 0) {
      resources.leaveIdle(columns);
    }
    columns = null;
    longestRow = 0;
    if (memory != null) {
      memory.close();
    }
  }

  private void takeRowsApart() {
    cancellation.check();
    List<ColumnWriter> writers = requireNonNull(columns).writers;
    for (ParquetEncoding.OutputColumn column : encoding.columns()) {
      if (column.number() >= 0) {
        writers.get(column.number()).add(rows.bytes(), positions, count);
      } else {
        for (int row = 0; row < count; row++) {
          leftOut.start(rows.bytes(), positions[row]);
          leftOut.skipCell(column.column());
          positions[row] = leftOut.position();
        }
      }
    }
    if (!Arrays.equals(positions, 0, count, ends, 0, count)) {
      throw new IllegalStateException("a row does not end with its last cell");
    }
    rows.clear(2 * BATCH_BYTES);
    count = 0;
  }

  private void endRowGroup() {
    if (groupRows == 0) {
      return;
    }
    takeRowsApart();
    List<ColumnWriter> writers = requireNonNull(columns).writers;
    RowGroup group = new RowGroup().setNum_rows(groupRows).setFile_offset(spool.placedBytes());
    List<ChunkBuilder.Chunk> chunks = writers.stream().map(ColumnWriter::endChunk).toList();
    group.setTotal_compressed_size(spool.placedBytes() - group.getFile_offset());
    for (int i = 0; i < chunks.size(); i++) {
      ColumnChunk chunk = chunks.get(i).metadata();
      ColumnMetaData metadata = requireNonNull(chunk.getMeta_data());
      writers.get(i).placeFilter(metadata);
      group.addToColumns(chunk);
      group.setTotal_byte_size(group.getTotal_byte_size() + metadata.getTotal_uncompressed_size());
    }
    encoding
        .sorting()
        .forEach(
            by ->
                group.addToSorting_columns(
                    new SortingColumn(by.number(), by.descending(), /* nulls_first= */ false)));
    summarize(Thrift.toBytes(group));
    for (ChunkBuilder.Chunk chunk : chunks) {
      summarize(chunk.columnIndex());
      summarize(Thrift.toBytes(chunk.offsetIndex()));
    }
    groupRows = 0;
  }

  private void summarize(byte[] struct) {
    summary.putVarint(struct.length);
    summary.write(struct);
  }
}
