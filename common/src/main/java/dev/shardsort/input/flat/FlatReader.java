package dev.shardsort.input.flat;

import dev.shardsort.memory.MemoryPool;
import dev.shardsort.record.BatchFiller;
import dev.shardsort.record.ReadStatistics;
import dev.shardsort.record.RecordBatch;
import dev.shardsort.record.RecordLimits;
import dev.shardsort.record.SortSpec;
import dev.shardsort.record.format.BadRecordException;
import dev.shardsort.record.format.RecordFormat;
import dev.shardsort.split.BatchBuffer;
import dev.shardsort.split.SplitReader;
import java.util.function.Consumer;

/**
 * Frames the records of some bytes into batches. A record that is larger than a batch is read
 * alone, in memory that is held only meanwhile.
 */
abstract class FlatReader implements SplitReader {
  final SortSpec spec;

  /** The bytes from {@code framed} to {@code filled} have been read, but are in no batch yet. */
  byte[] bytes = new byte[0];

  int framed;
  int filled;

  /** The place of {@code bytes[0]} in the job's input. */
  long start;

  /** The lines of the job's input before {@code framed}, if positions are lines. */
  long line;

  ReadStatistics statistics = ReadStatistics.NONE;
  private boolean started;

  FlatReader(SortSpec spec, long start) {
    this.spec = spec;
    this.start = start;
  }

  /** How much more can be read; {@link Integer#MAX_VALUE} if that is not known. */
  abstract long remainingBytes();

  /**
   * Adds up to so many bytes at {@code filled}, and moves that. Returns false if nothing is left to
   * frame.
   */
  abstract boolean readBytes(int length);

  /** Whether bytes that are dropped from the array are read again. */
  abstract boolean canReread();

  /** Is told of each batch after its consumer. It lay from {@code from} to {@code framed}. */
  abstract void passed(int from, ReadStatistics ofBatch);

  /** The error for a record at an index of the array. */
  abstract RuntimeException problem(int at, String problem);

  /** The likeliest reason why the last bytes are no whole record. */
  abstract String whyCutOff();

  @Override
  public boolean read(BatchBuffer buffer, Consumer<RecordBatch> consumer) {
    if (!started) {
      started = true;
      buffer.filler().startSplit();
    }
    while (!takeBatch(buffer, consumer)) {
      if (filled - framed >= buffer.maxBytes()) {
        takeOversize(buffer, consumer);
        break;
      }
      int length = (int) Math.min(buffer.maxBytes(), filled - framed + remainingBytes());
      moveRestTo(buffer.bytes(length));
      if (!readOn(length - filled)) {
        return false;
      }
    }
    return true;
  }

  @Override
  public ReadStatistics statistics() {
    return statistics;
  }

  private boolean takeBatch(BatchBuffer buffer, Consumer<RecordBatch> consumer) {
    if (framed == filled) {
      return false;
    }
    int end = fill(buffer.filler());
    while (end < filled && growsFor(end, buffer)) {
      end = fill(buffer.filler());
    }
    return hand(buffer.filler(), end, consumer);
  }

  /** Whether the batch, which reaches to {@code end}, was full and now has room for the rest. */
  private boolean growsFor(int end, BatchBuffer buffer) {
    RecordBatch batch = buffer.filler().batch();
    return batch.isFull()
        && buffer.growBatch((long) batch.count() * (filled - framed) / (end - framed));
  }

  private void takeOversize(BatchBuffer buffer, Consumer<RecordBatch> consumer) {
    long mostBytes = buffer.maxRecordBytes() + 1;
    MemoryPool.Reservation memory = buffer.awaitReserve();
    try (memory) {
      BatchFiller single = buffer.newFiller(1);
      for (boolean mayEnd = false; !mayEnd || !hand(single, fill(single), consumer); ) {
        if (filled - framed >= mostBytes && remainingBytes() > 0) {
          throw problem(framed, RecordLimits.tooLarge(buffer.maxRecordBytes(), spec.format()));
        }
        if (room() <= 0 && remainingBytes() > 0) {
          grow(buffer, (int) Math.min(2L * (filled - framed), mostBytes));
        }
        int known = filled;
        if (!readOn((int) Math.min(remainingBytes(), Math.min(room(), stepBytes())))) {
          break;
        }
        mayEnd =
            spec.format()
                .mayEndRecord(bytes, Math.max(framed, Math.min(known, filled) - 1), filled);
      }
      filled = canReread() ? framed : filled;
      moveRestTo(new byte[filled - framed + 2 * RecordFormat.PADDING]);
    }
  }

  /**
   * A stream is read in small steps, since what follows the record must be kept. Records that span
   * lines are scanned anew after each step, so their steps grow.
   */
  private int stepBytes() {
    return canReread()
        ? Integer.MAX_VALUE
        : Math.max(
            BatchBuffer.STREAMING_BYTES, spec.format().spansLines() ? (filled - framed) / 16 : 0);
  }

  private int room() {
    return bytes.length - 2 * RecordFormat.PADDING - filled;
  }

  private void grow(BatchBuffer buffer, int length) {
    if (canReread()) {
      // The short array is garbage before the long one is made.
      filled = framed;
      moveRestTo(new byte[0]);
    }
    moveRestTo(buffer.allocate(length));
  }

  private boolean readOn(int length) {
    boolean more = readBytes(length);
    if (!more && framed < filled) {
      throw problem(framed, spec.format().unfinished(whyCutOff()));
    }
    return more;
  }

  private void moveRestTo(byte[] target) {
    System.arraycopy(bytes, framed, target, 0, filled - framed);
    bytes = target;
    start += framed;
    filled -= framed;
    framed = 0;
  }

  private int fill(BatchFiller filler) {
    try {
      filler.startAtLine(line);
      return filler.fill(spec.format(), bytes, framed, filled, start, remainingBytes() == 0);
    } catch (BadRecordException e) {
      throw problem((int) e.place(), e.problem());
    }
  }

  /** False if the batch took nothing. */
  private boolean hand(BatchFiller filler, int end, Consumer<RecordBatch> consumer) {
    if (end == framed) {
      return false;
    }
    int from = framed;
    consumer.accept(filler.batch());
    ReadStatistics ofBatch = filler.batch().readStatistics();
    framed = end;
    line = filler.nextLine();
    passed(from, ofBatch);
    statistics = statistics.plus(ofBatch);
    return true;
  }
}
