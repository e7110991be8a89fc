package dev.shardsort.parquet.read;

import static java.util.Objects.requireNonNull;

import dev.shardsort.parquet.format.ChunkMetadata;
import dev.shardsort.parquet.format.ParquetException;
import dev.shardsort.parquet.format.RowGroupMetadata;
import dev.shardsort.parquet.schema.Column;
import dev.shardsort.storage.Tape;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.concurrent.Cancellation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Opens the columns of a {@link RowRange}. If their pages do not fit in memory together, it reads
 * some at a time onto tapes.
 */
final class RangeOpener {
  /** The cells of all columns that are made at once stay in cache. */
  private static final int CELLS = 1 << 13;

  private static final int MIN_CAPACITY = 8;
  private static final int MAX_CAPACITY = 512;

  /** Enough for a page of a tape, unless cells are tiny. */
  private static final int STORED_CAPACITY = 1 << 11;

  private final RowRange range;
  private final List<Column> columns;
  private final PageMemory memory;
  private final ByteSource file;
  private final List<@Nullable ChunkMetadata> chunks = new ArrayList<>();
  private final List<byte[]> constants = new ArrayList<>();
  private final List<@Nullable PageCursor> cursors = new ArrayList<>();
  private final int capacity;

  /** {@code columns} are the table's first, or all. The file ends with its pages. */
  RangeOpener(
      RowRange range,
      RowGroupMetadata metadata,
      List<Column> columns,
      ByteSource file,
      PageMemory memory) {
    this.range = range;
    this.columns = columns;
    this.memory = memory;
    this.file = file;
    this.capacity =
        (int)
            Math.min(
                range.to(), Math.max(MIN_CAPACITY, Math.min(MAX_CAPACITY, CELLS / columns.size())));
    RowRange.ColumnMap map = range.group().columns();
    Iterator<byte[]> lacking = map.constants().iterator();
    for (int i = 0; i < columns.size(); i++) {
      ChunkMetadata chunk = map.chunks()[i] < 0 ? null : metadata.chunks().get(map.chunks()[i]);
      PageCursor pages =
          chunk == null
              ? null
              : new PageCursor(
                  file,
                  chunk,
                  columns.get(i),
                  range.starts().isEmpty() ? null : range.starts().get(i));
      if (pages != null && range.starts().isEmpty() && range.from() > 0) {
        search(pages);
      }
      chunks.add(chunk);
      cursors.add(pages);
      constants.add(chunk == null ? lacking.next() : new byte[0]);
    }
  }

  RowAssembler open(Supplier<Tape> newTape, Cancellation cancellation) {
    long[] needs = needs(/* readsHeaders= */ false);
    if (!memory.hasShareFor(total(needs))) {
      needs = needs(/* readsHeaders= */ true);
    }
    if (needs.length == 1 || memory.tryHold(total(needs))) {
      return assembler(open(0, needs.length));
    }
    List<Cells> stored = new ArrayList<>();
    for (int from = 0, to; from < needs.length; from = to) {
      long bytes = needs[from];
      for (to = from + 1; to < needs.length && memory.hasShareFor(2 * (bytes + needs[to])); to++) {
        bytes += needs[to];
      }
      stored.add(
          StoredCells.of(
              assembler(open(from, to)), newTape.get(), STORED_CAPACITY, memory, cancellation));
      memory.clear();
    }
    return assembler(stored);
  }

  /** Passes the pages before the range that need not be decoded. */
  private void search(PageCursor pages) {
    try {
      if (pages.tellsRows(range.group().rows())) {
        pages.skipTo(range.from());
      }
    } catch (ParquetException damaged) {
      // The reader that comes to this page can name its column and its row.
    }
  }

  private RowAssembler assembler(List<Cells> cells) {
    return new RowAssembler(
        cells, range.to() - range.from(), range.to() == range.group().rows(), memory);
  }

  private List<Cells> open(int from, int to) {
    PageLoader loader = new PageLoader(file, memory);
    List<Cells> opened = new ArrayList<>();
    for (int i = from; i < to; i++) {
      ChunkMetadata chunk = chunks.get(i);
      if (chunk == null) {
        opened.add(Cells.constant(constants.get(i), capacity, memory));
      } else {
        ColumnReader reader =
            new ColumnReader(
                columns.get(i),
                range.group().columns().addedDefinitions()[i],
                chunk.codec(),
                requireNonNull(cursors.get(i)),
                loader,
                range.group().firstPlace(),
                capacity);
        reader.skipTo(range.from());
        opened.add(reader);
      }
    }
    return opened;
  }

  /** The memory for each column. Without a look at its headers, a column may be one page. */
  private long[] needs(boolean readsHeaders) {
    long[] needs = new long[columns.size()];
    for (int i = 0; i < needs.length; i++) {
      PageCursor pages = cursors.get(i);
      long pageBytes = 0;
      if (pages != null && readsHeaders) {
        PageCursor.Sizes sizes = pages.sizesUpTo(range.to());
        pageBytes = sizes.dictionaryBytes() + sizes.pageBytes();
      } else if (pages != null) {
        pageBytes = Math.min(Integer.MAX_VALUE, requireNonNull(chunks.get(i)).uncompressedBytes());
      }
      needs[i] = pageBytes + pageBytes / 8 + (long) capacity * ColumnReader.BYTES_PER_ROW;
    }
    return needs;
  }

  /** One page at a time is also held as it is stored. */
  private static long total(long[] needs) {
    return Arrays.stream(needs).sum() + Arrays.stream(needs).max().orElse(0);
  }
}
