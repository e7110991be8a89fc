package dev.shardsort.parquet.write;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.shardsort.SortException;
import dev.shardsort.encoding.RecordEncoding;
import dev.shardsort.parquet.format.ByteCursor;
import dev.shardsort.parquet.format.FileFooter;
import dev.shardsort.parquet.format.PageBuffer;
import dev.shardsort.parquet.format.Thrift;
import dev.shardsort.parquet.format.Words;
import dev.shardsort.resources.JobResources;
import dev.shardsort.storage.Tape;
import dev.shardsort.support.Version;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.bytes.ByteWriter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.ColumnOrder;
import org.apache.parquet.format.OffsetIndex;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.TypeDefinedOrder;

/**
 * Ends a file: all column indexes, all offset indexes, and the footer. It moves each stretch's
 * positions to where that stretch lies.
 */
final class FooterWriter implements RecordEncoding.Trailer {
  /** A larger summary waits on a tape. */
  private static final int HELD_BYTES = 1 << 13;

  /** Version 2 allows RLE_DICTIONARY and the logical types. */
  private static final int VERSION = 2;

  private final ParquetEncoding encoding;
  private final JobResources resources;
  private final int columns;
  private final List<ByteSource> summaries = new ArrayList<>();

  // Where the next bytes of each kind go in the file.
  private long columnIndexAt;
  private long offsetIndexAt;
  private long footerAt;

  private int rowGroups;
  private long rows;

  /** One row group of a {@link RowGroupEncoder summary}, whose stretch starts at a position. */
  private record Entry(
      long start, byte[] metadata, List<byte[]> columnIndexes, List<byte[]> offsetIndexes) {
    RowGroup rowGroup() {
      return Thrift.read(new RowGroup(), metadata);
    }

    byte[] offsetIndex(int column) {
      OffsetIndex index = Thrift.read(new OffsetIndex(), offsetIndexes.get(column));
      requireNonNull(index.getPage_locations())
          .forEach(page -> page.setOffset(start + page.getOffset()));
      return Thrift.toBytes(index);
    }
  }

  FooterWriter(ParquetEncoding encoding, JobResources resources) {
    this.encoding = encoding;
    this.resources = resources;
    this.columns = encoding.fileColumns();
  }

  @Override
  public void add(byte[] summary) {
    if (summary.length <= HELD_BYTES) {
      summaries.add(ByteSource.of(summary));
      return;
    }
    Tape tape = new Tape(resources.store());
    ByteWriter writer = tape.writer(resources.cancellation());
    writer.write(summary);
    writer.finish();
    summaries.add(tape);
  }

  @Override
  public void writeTo(ByteSink file) {
    ByteWriter out = new ByteWriter(file, HELD_BYTES);
    columnIndexAt = forEachRowGroup(entry -> entry.columnIndexes.forEach(out::write));
    offsetIndexAt = columnIndexAt + out.position();
    forEachRowGroup(
        entry -> {
          IntStream.range(0, columns).forEach(column -> out.write(entry.offsetIndex(column)));
          rows += entry.rowGroup().getNum_rows();
          rowGroups++;
        });
    footerAt = out.position();
    out.write(beforeRowGroups());
    forEachRowGroup(entry -> out.write(Thrift.toBytes(moved(entry))));
    out.write(afterRowGroups());
    if (out.position() - footerAt > Integer.MAX_VALUE) {
      throw SortException.usage(
          "the output's footer would exceed 2 GiB; raise --row-group-rows, or write parts");
    }
    out.write(Words.toBytes(out.position() - footerAt, Integer.BYTES));
    out.write(FileFooter.MAGIC.getBytes(US_ASCII));
    out.flush();
    summaries.forEach(summary -> summary.discard(0, summary.length()));
  }

  /** Returns where the last stretch ends. */
  private long forEachRowGroup(Consumer<Entry> action) {
    long start = FileFooter.MAGIC.length();
    for (ByteSource summary : summaries) {
      ByteCursor in = ByteCursor.of(summary.toArray(0, summary.length()));
      long size = in.varint();
      while (in.remaining() > 0) {
        Entry entry = new Entry(start, in.copy(in.varint()), new ArrayList<>(), new ArrayList<>());
        for (int column = 0; column < columns; column++) {
          entry.columnIndexes.add(in.copy(in.varint()));
          entry.offsetIndexes.add(in.copy(in.varint()));
        }
        action.accept(entry);
      }
      start += size;
    }
    return start;
  }

  private RowGroup moved(Entry entry) {
    RowGroup group = entry.rowGroup();
    for (int column = 0; column < columns; column++) {
      ColumnChunk chunk = requireNonNull(group.getColumns()).get(column);
      ColumnMetaData metadata = requireNonNull(chunk.getMeta_data());
      metadata.setData_page_offset(entry.start + metadata.getData_page_offset());
      if (metadata.isSetDictionary_page_offset()) {
        metadata.setDictionary_page_offset(entry.start + metadata.getDictionary_page_offset());
      }
      if (metadata.isSetBloom_filter_offset()) {
        metadata.setBloom_filter_offset(entry.start + metadata.getBloom_filter_offset());
      }
      if (entry.columnIndexes.get(column).length > 0) {
        chunk
            .setColumn_index_offset(columnIndexAt)
            .setColumn_index_length(entry.columnIndexes.get(column).length);
      }
      chunk
          .setOffset_index_offset(offsetIndexAt)
          .setOffset_index_length(entry.offsetIndex(column).length);
      columnIndexAt += chunk.getColumn_index_length();
      offsetIndexAt += chunk.getOffset_index_length();
    }
    return group.setFile_offset(entry.start + group.getFile_offset());
  }

  /** The FileMetaData is written field by field, so that the schema keeps its own bytes. */
  private byte[] beforeRowGroups() {
    PageBuffer fields = new PageBuffer();
    Thrift.putInt(fields, VERSION);
    putStructs(fields, encoding.schema());
    Thrift.putLong(fields, rows);
    Thrift.beginStructs(fields, rowGroups);
    return fields.toArray();
  }

  private byte[] afterRowGroups() {
    PageBuffer fields = new PageBuffer();
    putStructs(fields, encoding.keyValues());
    // Java's readers trust statistics only if this has the form "NAME version NUMBER".
    Thrift.putBinary(fields, ("shardsort version " + Version.current()).getBytes(UTF_8));
    putStructs(
        fields,
        Collections.nCopies(
            columns, Thrift.toBytes(ColumnOrder.TYPE_ORDER(new TypeDefinedOrder()))));
    Thrift.endStruct(fields);
    return fields.toArray();
  }

  private static void putStructs(PageBuffer fields, List<byte[]> structs) {
    Thrift.beginStructs(fields, structs.size());
    structs.forEach(fields::write);
  }
}
