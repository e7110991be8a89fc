package dev.shardsort.split;

import static java.util.Objects.requireNonNull;

import dev.shardsort.memory.MemoryPool;
import dev.shardsort.record.BatchFiller;
import dev.shardsort.record.RecordLimits;
import dev.shardsort.record.format.RecordFormat;
import dev.shardsort.record.key.Ordering;
import dev.shardsort.resources.JobResources;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The memory into which one thread reads batches. It grows up to its limits, and serves split after
 * split.
 */
public final class BatchBuffer {
  /** For a reader that passes records on as they come. */
  public static final int STREAMING_BYTES = 1 << 16;

  private static final int FIRST_CAPACITY = 1 << 10;

  private final Ordering ordering;
  private final JobResources resources;
  private final int maxBytes;
  private final int maxRecords;
  private byte[] bytes = new byte[0];
  private BatchFiller filler;
  private @Nullable Object readerState;

  public BatchBuffer(Ordering ordering, JobResources resources, int maxBytes, int maxRecords) {
    this.ordering = ordering;
    this.resources = resources;
    this.maxBytes = maxBytes;
    this.maxRecords = maxRecords;
    this.filler = newFiller(Math.min(FIRST_CAPACITY, maxRecords));
  }

  public static BatchBuffer forStreaming(Ordering ordering, JobResources resources) {
    return new BatchBuffer(ordering, resources, STREAMING_BYTES, 4 * FIRST_CAPACITY);
  }

  /**
   * A record that is larger is oversize. It is read alone, in the {@link #awaitReserve reserve}.
   */
  public int maxBytes() {
    return maxBytes;
  }

  public long maxRecordBytes() {
    return RecordLimits.maxRecordBytes(resources.fullBudget(), ordering);
  }

  public BatchFiller filler() {
    return filler;
  }

  /** Its array, with room for so many bytes. A new one is empty. */
  public byte[] bytes(int length) {
    if (bytes.length < length + 2 * RecordFormat.PADDING) {
      // Shards differ by a record or so; the margin saves growing for each slightly larger one.
      bytes = allocate(Math.min(maxBytes, length + length / 16));
    }
    return bytes;
  }

  /** Replaces the batch by one for so many records and some more. False if it cannot be larger. */
  public boolean growBatch(long records) {
    int capacity = (int) Math.min(maxRecords, records + records / 4);
    if (capacity <= filler.batch().capacity()) {
      return false;
    }
    filler = newFiller(capacity);
    return true;
  }

  /** Lets go of a batch that an oversize record has made large. */
  public void shrinkBatch() {
    filler = newFiller(filler.batch().capacity());
  }

  public JobResources resources() {
    return resources;
  }

  /** What the readers of one kind keep in it from split to split, such as arrays of their own. */
  public <T> T readerState(Class<T> kind, Supplier<T> first) {
    readerState = kind.isInstance(readerState) ? readerState : first.get();
    return kind.cast(requireNonNull(readerState));
  }

  /** Waits until no other thread of the process reads an oversize record. */
  public MemoryPool.Reservation awaitReserve() {
    return resources
        .memory()
        .await("an oversize record", resources.budget().reserveBytes(), resources.cancellation());
  }

  /** An array with room for so many bytes, a missing line end and the padding. */
  public byte[] allocate(int length) {
    resources.memory().collectBefore((long) length * RecordLimits.copies(ordering));
    return new byte[length + 2 * RecordFormat.PADDING];
  }

  public BatchFiller newFiller(int capacity) {
    return new BatchFiller(ordering, capacity, 2 * maxBytes);
  }
}
