package dev.shardsort.input.flat;

import dev.shardsort.input.RunIndex;
import dev.shardsort.prefetch.PrefetchedRange;
import dev.shardsort.record.RecordBatch;
import dev.shardsort.record.SortSpec;
import dev.shardsort.resources.JobResources;
import dev.shardsort.split.BatchBuffer;
import dev.shardsort.split.SplitReader;
import dev.shardsort.support.bytes.Bisection;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.concurrent.Cancellation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A worker's part in cutting the inputs of {@code -m}: it reads ranges, and keeps none of their
 * records.
 */
public record RunReader(
    SortSpec spec, ByteSource input, JobResources resources, Cancellation cancellation) {
  private static final int MARKS = 64;

  public RunIndex index(long from, long to) {
    Indexer indexer = new Indexer(Math.max(1, (to - from) / MARKS));
    read(from, to, BatchBuffer.forStreaming(spec.ordering(), resources), indexer);
    return indexer.result();
  }

  public long[] search(List<RunIndex.Search> searches) {
    BatchBuffer buffer = BatchBuffer.forStreaming(spec.ordering(), resources);
    return searches.stream().mapToLong(search -> search(search, buffer)).toArray();
  }

  private long search(RunIndex.Search search, BatchBuffer buffer) {
    AtomicLong place = new AtomicLong(search.to());
    read(
        search.from(),
        search.to(),
        buffer,
        batch -> {
          int before =
              Bisection.countLeading(
                  batch.count(),
                  i ->
                      !RunIndex.isPast(
                          batch.bytes(),
                          batch.keyFrom(i),
                          batch.keyTo(i),
                          search.splitter(),
                          spec.ordering()));
          if (before < batch.count()) {
            place.set(batch.place(before));
          }
          return before == batch.count();
        });
    return place.get();
  }

  /** The visitor returns whether to go on. */
  private void read(long from, long to, BatchBuffer buffer, Predicate<RecordBatch> visitor) {
    AtomicBoolean goesOn = new AtomicBoolean(true);
    // A reader frees what it has read, but a slice passes on no such call.
    try (PrefetchedRange bytes = resources.prefetcher().open(input, from, to).expect(to - from);
        SplitReader reader =
            new RangeSplit(from, to, List.of(), null)
                .open(spec, (start, end) -> bytes.slice(0, end))) {
      while (goesOn.get() && reader.read(buffer, batch -> goesOn.set(visitor.test(batch)))) {
        cancellation.check();
      }
    }
  }

  private static final class Indexer implements Predicate<RecordBatch> {
    private final long strideBytes;
    private final List<RunIndex.Mark> marks = new ArrayList<>();
    private byte[] firstKey = new byte[0];
    private byte @Nullable [] lastKey;
    private long nextMark;
    private boolean isSorted = true;

    Indexer(long strideBytes) {
      this.strideBytes = strideBytes;
    }

    @Override
    public boolean test(RecordBatch batch) {
      for (int record = 0; record < batch.count() && isSorted; record++) {
        isSorted = batch.compareWithPrevious(record, lastKey) >= 0;
        if (batch.place(record) >= nextMark) {
          firstKey = marks.isEmpty() ? keyOf(batch, record, RunIndex.END_KEY_BYTES) : firstKey;
          marks.add(
              new RunIndex.Mark(
                  batch.place(record), keyOf(batch, record, RunIndex.MARK_KEY_BYTES)));
          nextMark = batch.place(record) + strideBytes;
        }
      }
      if (batch.count() > 0) {
        // The copy of a longer key would be a buffer that no budget counts.
        lastKey = keyOf(batch, batch.count() - 1, BatchBuffer.STREAMING_BYTES);
        isSorted &= lastKey.length < BatchBuffer.STREAMING_BYTES;
      }
      return isSorted;
    }

    RunIndex result() {
      return new RunIndex(
          isSorted,
          marks,
          firstKey,
          lastKey == null
              ? firstKey
              : Arrays.copyOf(lastKey, Math.min(lastKey.length, RunIndex.END_KEY_BYTES)));
    }

    private static byte[] keyOf(RecordBatch batch, int record, int maxBytes) {
      return Arrays.copyOfRange(
          batch.bytes(),
          batch.keyFrom(record),
          batch.keyFrom(record) + Math.min(maxBytes, batch.keyTo(record) - batch.keyFrom(record)));
    }
  }
}
