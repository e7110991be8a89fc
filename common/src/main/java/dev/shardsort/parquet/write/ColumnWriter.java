package dev.shardsort.parquet.write;

import dev.shardsort.parquet.format.PageBuffer;
import dev.shardsort.parquet.format.ValueDictionary;
import dev.shardsort.parquet.format.Words;
import dev.shardsort.parquet.schema.CellCursor;
import dev.shardsort.parquet.schema.Column;
import java.util.Comparator;
import java.util.List;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DictionaryPageHeader;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.jspecify.annotations.Nullable;

/** Takes one column's cells out of rows, and makes pages of them. */
final class ColumnWriter {
  /** A reader that has the page index skips by pages, so they should not have too many rows. */
  private static final int PAGE_ROWS = 20_000;

  private static final int MAX_DICTIONARY_BYTES = 1 << 20;

  private final ParquetEncoding.OutputColumn output;
  private final Column column;
  private final Shared shared;
  private final Levels definitions;
  private final Levels repetitions;
  private final ValueEncoder values;
  private final Bounds bounds;
  private ChunkBuilder chunk;
  private @Nullable BloomFilter filter;
  private long dictionaryMemory;
  private int rows;
  private int entries;
  private int nulls;

  /** What the writers of all columns use in turn, and the memory that they divide. */
  static final class Shared {
    /**
     * For the pages that are being filled, and as much again for dictionaries and for bloom
     * filters.
     */
    static final int BYTES = 6 << 20;

    private static final int MIN_PAGE_BYTES = 1 << 9;
    private static final int MAX_PAGE_BYTES = 1 << 20;

    private PageSpool spool;
    private final ValueBatch batch = new ValueBatch();
    private final CellCursor cells = new CellCursor();
    private final PageBuffer page = new PageBuffer();
    private final int columnBytes;
    private final long filterBytes;
    private final long rowGroupRows;
    private long dictionaryMemory;

    /** By the places of their columns in the file. */
    final List<ColumnWriter> writers;

    Shared(ParquetEncoding encoding, PageSpool spool) {
      this.spool = spool;
      this.columnBytes =
          Math.max(MIN_PAGE_BYTES, Math.min(MAX_PAGE_BYTES, BYTES / encoding.columns().size()));
      this.filterBytes =
          BYTES
              / Math.max(
                  1,
                  encoding.columns().stream()
                      .filter(ParquetEncoding.OutputColumn::hasBloomFilter)
                      .count());
      this.rowGroupRows = encoding.blockRecords();
      this.writers =
          encoding.columns().stream()
              .filter(each -> each.number() >= 0)
              .sorted(Comparator.comparingInt(ParquetEncoding.OutputColumn::number))
              .map(each -> new ColumnWriter(each, this))
              .toList();
    }

    /** Between row groups: has the writers serve another encoder of the same job. */
    Shared writingTo(PageSpool other) {
      spool = other;
      return this;
    }
  }

  ColumnWriter(ParquetEncoding.OutputColumn output, Shared shared) {
    this.output = output;
    this.column = output.column();
    this.shared = shared;
    this.definitions = new Levels(column.maxDefinition(), column.maxDefinition());
    this.repetitions = new Levels(column.maxRepetition(), 0);
    this.values = new ValueEncoder(column, shared.columnBytes);
    this.bounds = new Bounds(column.type());
    this.chunk = new ChunkBuilder(output);
    values.startChunk();
  }

  /** Takes the cell that starts at each of some positions, and moves those past it. */
  void add(byte[] bytes, int[] positions, int count) {
    shared.batch.bytes = bytes;
    if (column.isRepeated()) {
      takeRepeated(bytes, positions, count);
    } else if (column.type().isShort()) {
      takeNumbers(bytes, positions, count);
    } else {
      takeFlat(bytes, positions, count);
    }
    addValues();
    rows += count;
    countDictionary();
    boolean dictionaryIsFull =
        values.usesIds()
            && ((column.categories().isEmpty()
                    && values.dictionary().plain().length() > MAX_DICTIONARY_BYTES)
                || (shared.dictionaryMemory > Shared.BYTES
                    && dictionaryMemory > shared.columnBytes));
    if (dictionaryIsFull
        || rows >= PAGE_ROWS
        || values.pageMemory() + definitions.memoryBytes() + repetitions.memoryBytes()
            >= shared.columnBytes) {
      endPage();
    }
    if (dictionaryIsFull) {
      endDictionary(shared.rowGroupRows);
    }
  }

  /** Makes the chunk the next of the file, and begins another. */
  ChunkBuilder.Chunk endChunk() {
    endPage();
    endDictionary(values.dictionary().size());
    ChunkBuilder.Chunk ended = chunk.place(shared.spool);
    chunk = new ChunkBuilder(output);
    values.startChunk();
    return ended;
  }

  /**
   * Once its row group's chunks have all ended: makes a chunk's bloom filter the next of the file.
   */
  void placeFilter(ColumnMetaData metadata) {
    if (filter != null) {
      PageSpool.Stored stored = shared.spool.add(filter.toBytes());
      metadata
          .setBloom_filter_offset(shared.spool.place(stored))
          .setBloom_filter_length(stored.length());
      filter = null;
    }
  }

  private void takeNumbers(byte[] bytes, int[] positions, int count) {
    long[] numbers = shared.batch.numbers;
    int maxDefinition = column.maxDefinition();
    int levelBytes = maxDefinition > 0 ? 1 : 0;
    int width = column.type().width();
    long mask = -1L >>> (Long.SIZE - Byte.SIZE * width);
    int found = 0;
    for (int row = 0; row < count; row++) {
      int at = positions[row];
      if (bytes[at] * levelBytes == maxDefinition) {
        numbers[found++] = Words.get(bytes, at + levelBytes) & mask;
        positions[row] = at + levelBytes + width;
      } else {
        definitions.set(entries + row, bytes[at]);
        positions[row] = at + 1;
      }
    }
    took(found, count);
  }

  private void took(int found, int rowCount) {
    shared.batch.count = found;
    entries += rowCount;
    nulls += rowCount - found;
  }

  private void takeFlat(byte[] bytes, int[] positions, int count) {
    int[] starts = shared.batch.starts;
    int[] lengths = shared.batch.lengths;
    int maxDefinition = column.maxDefinition();
    int width = column.type().width();
    int found = 0;
    for (int row = 0; row < count; row++) {
      int at = positions[row];
      if (maxDefinition > 0 && bytes[at++] != maxDefinition) {
        definitions.set(entries + row, bytes[at - 1]);
        positions[row] = at;
        continue;
      }
      int length = width > 0 ? width : bytes[at++];
      if (length < 0) {
        shared.cells.start(bytes, positions[row]);
        shared.cells.nextEntry(column);
        at = shared.cells.valueFrom();
        length = shared.cells.valueLength();
      }
      starts[found] = at;
      lengths[found++] = length;
      positions[row] = at + length;
    }
    took(found, count);
  }

  private void takeRepeated(byte[] bytes, int[] positions, int count) {
    ValueBatch batch = shared.batch;
    CellCursor cells = shared.cells;
    for (int row = 0; row < count; row++) {
      cells.start(bytes, positions[row]);
      int repetition = 0;
      do {
        repetitions.set(entries, repetition);
        if (cells.nextEntry(column)) {
          batch.numbers[batch.count] =
              column.type().isShort()
                  ? Words.get(bytes, cells.valueFrom(), cells.valueLength())
                  : 0;
          batch.starts[batch.count] = cells.valueFrom();
          batch.lengths[batch.count++] = cells.valueLength();
        } else {
          definitions.set(entries, cells.definition());
          nulls++;
        }
        if (batch.count == ValueBatch.CAPACITY) {
          addValues();
        }
        entries++;
        repetition = cells.nextRepetition();
      } while (repetition != 0);
      positions[row] = cells.position();
    }
  }

  private void addValues() {
    ValueBatch batch = shared.batch;

    bounds.add(batch);
    values.add(batch);
    if (filter != null) {
      filter.add(batch, column.type());
    }
    batch.count = 0;
  }

  private void endPage() {
    if (rows == 0) {
      return;
    }
    if (values.dictionaryIsUseless()) {
      fillFilter(shared.rowGroupRows);
      values.makePlain();
      countDictionary();
    }
    PageBuffer page = shared.page;
    repetitions.writeTo(page, entries);
    definitions.writeTo(page, entries);
    values.writeTo(page);
    PageHeader header =
        new PageHeader()
            .setType(PageType.DATA_PAGE)
            .setData_page_header(
                new DataPageHeader(
                    entries,
                    values.usesIds() ? Encoding.RLE_DICTIONARY : Encoding.PLAIN,
                    Encoding.RLE,
                    Encoding.RLE));
    chunk.addPage(
        shared.spool.add(header, page, output.codec()),
        values.usesIds(),
        new ChunkBuilder.Counts(rows, entries, nulls),
        bounds);
    page.clear(2 * Shared.MAX_PAGE_BYTES);
    rows = 0;
    entries = 0;
    nulls = 0;
  }

  /** The chunk is expected to have so many different values in the end. */
  private void endDictionary(long expectedValues) {
    ValueDictionary dictionary = values.dictionary();
    if (chunk.needsDictionary()) {
      PageHeader header =
          new PageHeader()
              .setType(PageType.DICTIONARY_PAGE)
              .setDictionary_page_header(
                  new DictionaryPageHeader(dictionary.size(), Encoding.PLAIN));
      chunk.setDictionary(shared.spool.add(header, dictionary.plain(), output.codec()));
    }
    fillFilter(expectedValues);
    values.stopIds();
    countDictionary();
  }

  /** While a dictionary has all values, the filter waits, since that tells how large it must be. */
  private void fillFilter(long expectedValues) {
    if (output.hasBloomFilter() && filter == null) {
      ValueDictionary dictionary = values.dictionary();
      filter = new BloomFilter(Math.max(expectedValues, dictionary.size()), shared.filterBytes);
      for (int id = 0; id < dictionary.size(); id++) {
        int from = dictionary.start(id) + (column.type().width() == 0 ? Integer.BYTES : 0);
        filter.add(dictionary.plain().bytes(), from, dictionary.start(id + 1) - from);
      }
    }
  }

  private void countDictionary() {
    shared.dictionaryMemory += values.dictionaryMemory() - dictionaryMemory;
    dictionaryMemory = values.dictionaryMemory();
  }
}
