package dev.shardsort.parquet.read;

import static java.util.Objects.requireNonNull;

import dev.shardsort.parquet.format.ParquetException;
import dev.shardsort.parquet.format.RowGroupMetadata;
import dev.shardsort.parquet.schema.Column;
import dev.shardsort.prefetch.PrefetchedRange;
import dev.shardsort.record.BatchFiller;
import dev.shardsort.record.ReadStatistics;
import dev.shardsort.record.RecordBatch;
import dev.shardsort.record.RecordLimits;
import dev.shardsort.record.SortSpec;
import dev.shardsort.record.format.BadRecordException;
import dev.shardsort.resources.JobResources;
import dev.shardsort.split.BatchBuffer;
import dev.shardsort.split.InputBytes;
import dev.shardsort.split.SplitReader;
import dev.shardsort.storage.Tape;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.bytes.ByteWriter;
import dev.shardsort.support.bytes.JoinedBytes;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads the rows of a {@link ParquetSplit} into batches. */
final class ParquetReader implements SplitReader {
  /**
   * The metadata of so many row groups is asked for before it is needed, since each may be a
   * request to a server.
   */
  private static final int AHEAD = 16;

  private final ParquetSplit split;
  private final SortSpec spec;
  private final InputBytes input;
  private final ByteSource pages;
  private final Deque<ByteSource> metadata = new ArrayDeque<>();
  private final List<Tape> tapes = new ArrayList<>();
  private ReadStatistics statistics = ReadStatistics.NONE;
  private @Nullable PageMemory memory;
  private @Nullable RowAssembler rows;
  private int nextRange;
  private long place;
  private long rowsLeft;

  ParquetReader(ParquetSplit split, SortSpec spec, InputBytes input) {
    this.split = split;
    this.spec = spec;
    this.input = input;
    long from = Long.MAX_VALUE;
    long to = 0;
    for (RowRange range : split.ranges()) {
      from = Math.min(from, range.group().fileStart() + range.group().pages().from());
      to = Math.max(to, range.group().fileStart() + range.group().pages().to());
      rowsLeft += range.to() - range.from();
    }
    askForMetadata();
    this.pages = input.forRange(Math.min(from, to), to);
    this.place =
        to == 0 ? 0 : split.ranges().get(0).group().firstPlace() + split.ranges().get(0).from();
  }

  @Override
  public boolean read(BatchBuffer buffer, Consumer<RecordBatch> consumer) {
    if (rowsLeft == 0) {
      return false;
    }
    if (memory == null) {
      // A batch has no bytes of the input to hold, so its pages take their place.
      long shareBytes =
          Math.max(
              buffer.maxBytes(),
              RecordLimits.batchBytes(buffer.resources().budget(), spec.ordering()) / 2);
      memory =
          buffer.readerState(
              PageMemory.class, () -> new PageMemory(buffer.resources(), shareBytes));
    }
    if (rowsLeft > buffer.filler().batch().capacity()) {
      buffer.growBatch(rowsLeft);
    }
    BatchFiller filler = buffer.filler();
    filler.begin(place, split.expectedBytes() + split.expectedBytes() / 4);
    long bytes = 0;
    int longest = 0;
    for (; rowsLeft > 0 && filler.hasRoom(); rowsLeft--, place++) {
      try {
        RowAssembler row = nextRow(buffer.resources(), memory);
        filler.add(row.bytes(), row.from(), row.to());
        bytes += row.to() - row.from();
        longest = Math.max(longest, row.to() - row.from());
      } catch (ParquetException e) {
        throw new BadRecordException(place, e.getMessage());
      }
    }
    if (rowsLeft == 0 && requireNonNull(rows).next()) {
      throw new IllegalStateException("a split has more rows than its ranges");
    }
    filler.finish(bytes);
    consumer.accept(filler.batch());
    statistics = statistics.plus(filler.batch().readStatistics());
    if (longest > buffer.maxBytes()) {
      buffer.shrinkBatch();
    }
    if (rowsLeft == 0) {
      // By the time that this reader is closed, another thread may have the buffer.
      closeRange();
      memory = null;
    }
    return true;
  }

  @Override
  public ReadStatistics statistics() {
    return statistics;
  }

  @Override
  public void close() {
    closeRange();
    metadata.forEach(ParquetReader::release);
    release(pages);
  }

  private RowAssembler nextRow(JobResources resources, PageMemory arrays) {
    while (rows == null || !rows.next()) {
      closeRange();
      resources.cancellation().check();
      RowRange range = split.ranges().get(nextRange++);
      RowGroupMetadata found = range.group().read(metadata.remove());
      askForMetadata();
      List<Column> columns = ((CellFormat) spec.format()).columns();
      rows =
          new RangeOpener(
                  range, found, columns, fileOf(range, found, columns.size(), resources), arrays)
              .open(() -> newTape(resources), resources.cancellation());
    }
    return rows;
  }

  /**
   * Each column is read a little at a time, so those on a distant server are first copied in large
   * requests.
   */
  private ByteSource fileOf(
      RowRange range, RowGroupMetadata found, int columns, JobResources resources) {
    RowRange.Group group = range.group();
    long start = group.fileStart();
    if (!pages.extentAt(start + group.pages().from()).place().isDistant()) {
      return pages.slice(start, start + group.pages().to());
    }
    long from = group.pages().to();
    long to = 0;
    for (int i = 0; i < columns; i++) {
      int chunk = group.columns().chunks()[i];
      from = chunk < 0 ? from : Math.min(from, found.chunks().get(chunk).from());
      to =
          chunk < 0
              ? to
              : Math.max(
                  to,
                  Math.min(
                      group.pages().to(),
                      found.chunks().get(chunk).to() + PageCursor.MISSING_BYTES));
    }
    Tape copy = newTape(resources);
    ByteWriter out = copy.writer(resources.cancellation());
    pages.copyTo(start + Math.min(from, to), start + to, out);
    out.finish();
    return new JoinedBytes(List.of(pages.slice(start, start + Math.min(from, to)), copy));
  }

  private Tape newTape(JobResources resources) {
    tapes.add(new Tape(resources.store()));
    return tapes.get(tapes.size() - 1);
  }

  private void askForMetadata() {
    for (int next = nextRange + metadata.size();
        next < Math.min(split.ranges().size(), nextRange + AHEAD);
        next++) {
      RowRange.Group group = split.ranges().get(next).group();
      metadata.add(
          input.forRange(
              group.fileStart() + group.metadata().from(),
              group.fileStart() + group.metadata().to()));
    }
  }

  private void closeRange() {
    rows = null;
    tapes.forEach(Tape::close);
    tapes.clear();
    if (memory != null) {
      memory.clear();
    }
  }

  /** Gives back what has been fetched ahead, and not read. */
  private static void release(ByteSource range) {
    if (range instanceof PrefetchedRange ahead) {
      ahead.close();
    }
  }
}
