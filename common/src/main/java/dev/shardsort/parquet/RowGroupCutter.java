package dev.shardsort.parquet;

import dev.shardsort.parquet.format.ChunkMetadata;
import dev.shardsort.parquet.format.RowGroupMetadata;
import dev.shardsort.parquet.read.PageCursor;
import dev.shardsort.parquet.read.RowRange;
import dev.shardsort.parquet.schema.Column;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.bytes.Proportion;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Cuts a large row group into ranges that can be read side by side. It reads the page headers once,
 * so that no reader must search.
 */
final class RowGroupCutter {
  private RowGroupCutter() {}

  /**
   * Up to so many even ranges. Each decodes the pages at its ends again, and the dictionaries, so
   * large pages make fewer. There is one if the headers do not tell where rows start.
   */
  static List<RowRange> cut(
      RowRange.Group group, long wanted, List<Column> columns, ByteSource input) {
    ByteSource file = input.slice(group.fileStart(), group.fileStart() + group.dataEnd());
    RowGroupMetadata metadata = group.read(input);
    Map<Integer, PageCursor> cursors = new TreeMap<>();
    double allBytes = 0;
    double repeatedBytes = 1;
    for (int i = 0; i < columns.size(); i++) {
      if (group.columns().chunks()[i] >= 0) {
        ChunkMetadata chunk = metadata.chunks().get(group.columns().chunks()[i]);
        PageCursor pages = new PageCursor(file, chunk, columns.get(i), null);
        if (!pages.tellsRows(group.rows())) {
          return List.of(RowRange.all(group));
        }
        cursors.put(i, pages);
        allBytes += (double) chunk.uncompressedBytes();
        repeatedBytes += (double) pages.sizesUpTo(Math.max(1, group.rows() / wanted)).pageBytes();
      }
    }
    long count = Math.min(wanted, (long) (allBytes / repeatedBytes));
    List<RowRange> ranges = new ArrayList<>();
    for (long k = 0; k < count; k++) {
      long from = Proportion.of(group.rows(), k, count);
      List<PageCursor.Place> starts =
          new ArrayList<>(Collections.nCopies(columns.size(), new PageCursor.Place(0, 0, 0)));
      for (Map.Entry<Integer, PageCursor> column : cursors.entrySet()) {
        column.getValue().skipTo(from);
        starts.set(column.getKey(), column.getValue().place());
      }
      ranges.add(new RowRange(group, from, Proportion.of(group.rows(), k + 1, count), starts));
    }
    return count > 1 ? ranges : List.of(RowRange.all(group));
  }
}
