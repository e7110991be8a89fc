package dev.shardsort.algorithm;

import dev.shardsort.algorithm.run.RunCursor;
import dev.shardsort.algorithm.run.RunMerger;
import dev.shardsort.algorithm.run.RunSlice;
import dev.shardsort.algorithm.run.RunWriter;
import dev.shardsort.memory.MemoryBudget;
import dev.shardsort.memory.MemoryPool;
import dev.shardsort.record.ReadStatistics;
import dev.shardsort.record.RecordBatch;
import dev.shardsort.record.RecordLimits;
import dev.shardsort.record.SortSpec;
import dev.shardsort.record.key.Anomaly;
import dev.shardsort.resources.JobResources;
import dev.shardsort.split.BatchBuffer;
import dev.shardsort.split.InputBytes;
import dev.shardsort.split.InputSplit;
import dev.shardsort.split.SplitReader;
import dev.shardsort.storage.PageStore;
import dev.shardsort.support.concurrent.Cancellation;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The inputs of {@code -m}, as runs that are read while they are merged. Each passes through a tape
 * a batch at a time, so a long record need not stay in memory.
 */
final class GivenRuns implements AutoCloseable {
  /** Each open input takes buffers, and perhaps a descriptor. More are merged in groups first. */
  private static final int MAX_OPEN = 64;

  private final SortSpec spec;
  private final JobResources resources;
  private final Cancellation cancellation;
  private final PageStore store;
  private final List<Input> open = new ArrayList<>();
  private ReadStatistics closed = ReadStatistics.NONE;
  private boolean stopped;

  GivenRuns(SortSpec spec, JobResources resources, Cancellation cancellation) {
    this.spec = spec;
    this.resources = resources;
    this.cancellation = cancellation;
    this.store =
        resources.newReserveStore(
            "the next records of each input", resources.budget().reserveBytes() / 4 * 3);
  }

  /** Opens the splits. Whenever no more can be open, those that are open are merged to a tape. */
  List<RunSlice> open(List<InputSplit> splits, InputBytes bytes, RunMerger merger) {
    List<RunSlice> slices = new ArrayList<>();
    for (InputSplit split : splits) {
      if (!open.isEmpty() && mustCloseBefore(split)) {
        slices.add(merger.mergeToTape(openSlices()));
        closeInputs();
      }
      // A look at a table leaves megabytes of garbage.
      resources.memory().collectBefore(0);
      open.add(new Input(split.open(spec, bytes)));
    }
    if (!slices.isEmpty()) {
      slices.add(merger.mergeToTape(openSlices()));
      closeInputs();
    }
    slices.addAll(openSlices());
    return slices;
  }

  /** Ends every run with what has been read of it. */
  void stop() {
    stopped = true;
  }

  /** Closes the inputs, and returns what was read. */
  ReadStatistics finish() {
    closeInputs();
    return closed;
  }

  @Override
  public void close() {
    closeInputs();
    store.close();
  }

  private boolean mustCloseBefore(InputSplit split) {
    MemoryBudget budget = resources.budget();
    long inputsBytes =
        resources.memory().heldBytes(MemoryPool.Region.GENERAL) - resources.store().memoryBytes();
    return switch (split.opening()) {
      case AFTER_EARLIER -> true;
      case WITH_EARLIER -> false;
      case ANY_TIME ->
          open.size() >= MAX_OPEN || inputsBytes >= budget.totalBytes() - budget.pageBytes();
    };
  }

  private List<RunSlice> openSlices() {
    return open.stream().map(input -> input.slice).toList();
  }

  private void closeInputs() {
    while (!open.isEmpty()) {
      Input input = open.remove(0);
      input.memory.close();
      input.slice.tape().close();
      input.reader.close();
      closed =
          closed.plus(
              input.ended ? input.reader.statistics() : input.reader.statistics().stoppedEarly());
    }
  }

  private final class Input {
    private final SplitReader reader;
    private final BatchBuffer buffer = BatchBuffer.forStreaming(spec.ordering(), resources);
    private final RunWriter run = new RunWriter(spec.ordering(), store, cancellation);
    private final RunSlice slice = run.growing(this::readMore);
    private final MemoryPool.Reservation memory =
        resources.memory().reserve("open inputs", MemoryPool.Region.GENERAL);
    private byte @Nullable [] lastKey;
    private boolean ended;

    Input(SplitReader reader) {
      this.reader = reader;
      memory.grow(
          (long) BatchBuffer.STREAMING_BYTES * RecordLimits.copies(spec.ordering())
              + PageStore.PAGE_BYTES
              + RunCursor.MAX_BYTES);
    }

    private boolean readMore() {
      long before = slice.tape().length();
      while (!ended && !stopped && slice.tape().length() == before) {
        cancellation.check();
        ended = !reader.read(buffer, this::append);
      }
      return slice.tape().length() > before;
    }

    private void append(RecordBatch batch) {
      for (int record = 0; record < batch.count(); record++) {
        run.add(batch, record);
      }
      run.flush();
      Anomaly outOfOrder = spec.outOfOrder();
      if (outOfOrder != null && batch.count() > 0) {
        checkOrder(batch, outOfOrder);
      }
    }

    private void checkOrder(RecordBatch batch, Anomaly outOfOrder) {
      long unordered = 0;
      int first = 0;
      for (int record = 0; record < batch.count(); record++) {
        if (batch.compareWithPrevious(record, lastKey) < 0 && unordered++ == 0) {
          first = record;
        }
      }
      if (unordered > 0) {
        batch.mark(outOfOrder, unordered, first);
      }
      int last = batch.count() - 1;
      lastKey =
          batch.keyTo(last) - batch.keyFrom(last) <= BatchBuffer.STREAMING_BYTES
              ? batch.copyKey(last)
              : null;
    }
  }
}
