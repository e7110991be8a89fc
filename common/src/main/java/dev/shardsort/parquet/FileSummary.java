package dev.shardsort.parquet;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.shardsort.parquet.format.ChunkMetadata;
import dev.shardsort.parquet.format.FileFooter;
import dev.shardsort.parquet.format.ParquetException;
import dev.shardsort.parquet.format.RowGroupMetadata;
import dev.shardsort.parquet.read.PageCursor;
import dev.shardsort.parquet.read.RowRange;
import dev.shardsort.parquet.schema.Column;
import dev.shardsort.support.bytes.ByteSource;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** What a job keeps of a file's footer. Row groups without rows are left out. */
record FileSummary(
    ParquetFile file, FileSchema schema, long dataEnd, List<FileSummary.Group> groups) {
  /** More rows, or values of a column, could not be numbered. */
  static final long MAX_ROWS = 1L << 44;

  /** What a string is taken to have where a dictionary hides its size. */
  private static final int USUAL_STRING_BYTES = 6;

  /** If two files were joined, the second starts within this much of where its footer suggests. */
  private static final int JOINT_SEARCH_BYTES = 1 << 16;

  /**
   * @param expectedBytes about the size of its rows
   */
  record Group(long rows, long expectedBytes, RowRange.Span pages, RowRange.Span metadata) {}

  /** {@code onRowGroup} is shown each that has rows. */
  static FileSummary of(
      ParquetFile file,
      FileFooter footer,
      FileSchema schema,
      Consumer<RowGroupMetadata> onRowGroup) {
    List<Group> groups = new ArrayList<>();
    long rows = 0;
    long lastByte = FileFooter.MAGIC.length();
    for (int i = 0; i < footer.rowGroups(); i++) {
      RowRange.Span metadata =
          new RowRange.Span(
              footer.start() + footer.rowGroupBounds()[i],
              footer.start() + footer.rowGroupBounds()[i + 1]);
      try {
        RowGroupMetadata found = footer.rowGroup(i, schema.columns().size());
        for (ChunkMetadata chunk : found.chunks()) {
          lastByte = Math.max(lastByte, Math.max(chunk.to(), chunk.indexEnd()));
        }
        if (found.rows() > 0) {
          groups.add(group(found, schema.columns(), footer.start(), metadata));
          onRowGroup.accept(found);
          rows += found.rows();
          checkCount(rows);
        }
      } catch (ParquetException e) {
        throw new ParquetException(
            "row group "
                + (i + 1)
                + ", described at byte "
                + metadata.from()
                + ": "
                + e.getMessage());
      }
    }
    // Some writers leave the file's own number at 0.
    ParquetException.check(
        footer.rows() == rows || footer.rows() == 0,
        "its footer claims " + footer.rows() + " rows, and its row groups " + rows);
    checkIsOneFile(file.bytes(), footer.start() - lastByte);
    return new FileSummary(file, schema, footer.start(), groups);
  }

  static void checkCount(long count) {
    if (count > MAX_ROWS) {
      throw new ParquetException("it claims more rows or values than the limit of " + MAX_ROWS);
    }
  }

  private static Group group(
      RowGroupMetadata found, List<Column> columns, long dataEnd, RowRange.Span metadata) {
    long from = dataEnd;
    long to = 0;
    double bytes = 0;
    for (int i = 0; i < columns.size(); i++) {
      Column column = columns.get(i);
      ChunkMetadata chunk = found.chunks().get(i);
      checkCount(chunk.values());
      ParquetException.check(
          column.isRepeated() || chunk.values() == found.rows(),
          "a column does not have the rows of its row group");
      from = Math.min(from, chunk.from());
      to = Math.max(to, Math.min(dataEnd, chunk.to() + PageCursor.MISSING_BYTES));
      int levelBytes = Math.min(1, column.maxDefinition()) + Math.min(1, column.maxRepetition());
      bytes += (double) chunk.values() * (levelBytes + Math.max(1, column.type().width()));
      if (column.type().width() == 0) {
        bytes +=
            (double)
                (chunk.valueBytes() > 0
                    ? chunk.valueBytes()
                    : Math.max(chunk.uncompressedBytes(), chunk.values() * USUAL_STRING_BYTES));
      }
    }
    return new Group(
        found.rows(),
        (long) Math.min(bytes, (double) MAX_ROWS),
        new RowRange.Span(from, to),
        metadata);
  }

  /** Files that {@code cat} has joined would pass for the first, or be taken for damaged. */
  private static void checkIsOneFile(ByteSource file, long unusedBytes) {
    String joint = FileFooter.MAGIC + FileFooter.MAGIC;
    if (unusedBytes >= 2L * joint.length()
        && new String(
                file.toArray(
                    Math.max(0, unusedBytes - JOINT_SEARCH_BYTES),
                    unusedBytes + FileFooter.MAGIC.length()),
                ISO_8859_1)
            .contains(joint)) {
      throw new ParquetException(
          "it is several Parquet files, one after another; name them one by one");
    }
  }
}
