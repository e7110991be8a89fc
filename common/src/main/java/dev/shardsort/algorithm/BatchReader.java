package dev.shardsort.algorithm;

import dev.shardsort.algorithm.baseline.BatchSort;
import dev.shardsort.memory.MemoryBudget;
import dev.shardsort.record.ReadStatistics;
import dev.shardsort.record.RecordBatch;
import dev.shardsort.record.RecordLimits;
import dev.shardsort.record.SortSpec;
import dev.shardsort.record.format.BadRecordException;
import dev.shardsort.record.format.RecordFormat;
import dev.shardsort.storage.PageStore;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.concurrent.Cancellation;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;

/**
 * Reads a shard as batches that fit one task's memory, reusing its buffers. Where one record of
 * each key is wanted, it combines duplicates.
 */
public final class BatchReader {
  private static final int FIRST_CAPACITY = 1 << 10;

  private final SortSpec spec;
  private final MemoryBudget budget;
  private final PageStore store;
  private final Semaphore reserve;
  private byte[] buffer = new byte[RecordFormat.PADDING];
  private final int batchBytes;
  private RecordBatch batch;
  private ReadStatistics readStatistics = ReadStatistics.NONE;

  BatchReader(SortSpec spec, MemoryBudget budget, PageStore store, Semaphore reserve) {
    this.store = store;
    this.spec = spec;
    this.budget = budget;
    this.reserve = reserve;
    this.batchBytes = RecordLimits.batchBytes(budget, spec.ordering());
    this.batch = newBatch(Math.min(FIRST_CAPACITY, maxRecords(budget)));
  }

  /** The most records in a batch: their index takes the other quarter. */
  public static int maxRecords(MemoryBudget budget) {
    long fitting = budget.workBytes() / 4 / BatchSort.SCRATCH_BYTES_PER_RECORD;
    return (int) Math.min(BatchSort.MAX_RECORDS, fitting);
  }

  /** Gives the consumer all records of a range, in input order, and returns what was noticed. */
  ReadStatistics read(ByteSource input, long from, long to, Consumer<RecordBatch> consumer) {
    readStatistics = ReadStatistics.NONE;
    for (long position = from; position < to; ) {
      int length = (int) Math.min(batchBytes, to - position);
      if (buffer.length < length + RecordFormat.PADDING) {
        // Shards differ by a record or so; the margin saves growing for each slightly larger one.
        buffer = allocate(Math.min(batchBytes, length + length / 16));
      }
      input.read(position, buffer, 0, length);
      int used = consumeAll(position, length, consumer);
      position += used > 0 ? used : readOversize(input, position, to, consumer);
      // The first record with each anomaly stays readable, for its line to be counted.
      long freed = from;
      for (ReadStatistics.Count found : readStatistics.anomalies()) {
        input.discard(freed, found.first());
        freed = found.first() + 1;
      }
      input.discard(freed, position);
    }
    return readStatistics;
  }

  /**
   * Returns how many bytes of the buffer, which was read at {@code position}, were whole records.
   */
  private int consumeAll(long position, int length, Consumer<RecordBatch> consumer) {
    int used = 0;
    while (used < length) {
      int end = fill(batch, buffer, used, length, position);
      if (end == used) {
        break;
      }
      if (batch.isFull() && end < length && grow(end - used, length - used)) {
        continue;
      }
      consume(batch, position, consumer);
      used = end;
    }
    return used;
  }

  private int fill(RecordBatch target, byte[] bytes, int from, int to, long position) {
    try {
      return target.fill(spec.format(), bytes, from, to);
    } catch (BadRecordException e) {
      throw new BadRecordException(position + e.position(), e.problem());
    }
  }

  private void consume(RecordBatch filled, long position, Consumer<RecordBatch> consumer) {
    readStatistics = readStatistics.plus(filled.readStatistics(), position);
    if (spec.filter().onePerKey()) {
      readStatistics =
          readStatistics.plus(ReadStatistics.combined(filled.combineDuplicates()), position);
    }
    consumer.accept(filled);
  }

  /**
   * Makes room for the records that the rest of the buffer seems to hold, if the budget has any.
   */
  private boolean grow(int bytesTaken, int bytesPresent) {
    long expected = (long) batch.count() * bytesPresent / bytesTaken;
    int capacity = (int) Math.min(maxRecords(budget), expected + expected / 4);
    if (capacity <= batch.capacity()) {
      return false;
    }
    batch = newBatch(capacity);
    return true;
  }

  /** Reads one record that is larger than a batch, from the reserve, and returns its size. */
  private int readOversize(ByteSource input, long from, long to, Consumer<RecordBatch> consumer) {
    long limitBytes = RecordLimits.maxRecordBytes(budget, spec.ordering());
    long most = Math.min(limitBytes + spec.ordering().trim(), to - from);
    // A wait that polls is not taken for a task that hangs.
    new Cancellation().acquire(reserve);
    try {
      for (long length = batchBytes; length < most; ) {
        length = Math.min(2 * length, most);
        int size = tryOversize(input, from, (int) length, consumer);
        if (size > 0) {
          return size;
        }
      }
    } finally {
      reserve.release();
    }
    String problem =
        to - from <= Math.max(most, batchBytes)
            ? spec.format().unfinished("the input changed while it was being sorted")
            : RecordLimits.tooLarge(limitBytes, spec.format());
    throw new BadRecordException(from, problem);
  }

  /**
   * A method of its own, so that a buffer that proves too short is garbage before the next is made.
   */
  private int tryOversize(ByteSource input, long from, int length, Consumer<RecordBatch> consumer) {
    byte[] bytes = allocate(length);
    input.read(from, bytes, 0, length);
    RecordBatch single = newBatch(1);
    int size = fill(single, bytes, 0, length, from);
    if (size > 0) {
      consume(single, from, consumer);
    }
    return size;
  }

  private byte[] allocate(int length) {
    store.makeRoom((long) length * RecordLimits.copies(spec.ordering()));
    return new byte[length + RecordFormat.PADDING];
  }

  private RecordBatch newBatch(int capacity) {
    return new RecordBatch(spec.ordering(), capacity, 2 * batchBytes);
  }
}
