package dev.shardsort.algorithm;

import dev.shardsort.algorithm.run.EntrySink;
import dev.shardsort.algorithm.run.LoserTree;
import dev.shardsort.algorithm.run.RunCursor;
import dev.shardsort.algorithm.run.RunSlice;
import dev.shardsort.algorithm.run.RunWriter;
import dev.shardsort.algorithm.run.SortedRun;
import dev.shardsort.memory.MemoryBudget;
import dev.shardsort.record.DoubtfulDuplicates;
import dev.shardsort.record.SortSpec;
import dev.shardsort.storage.PageStore;
import dev.shardsort.storage.Tape;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.bytes.ByteWriter;
import dev.shardsort.support.concurrent.Cancellation;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Step 5: merges the blocks X_{k,j} of all shards into the bucket Y_j, as a stream.
 *
 * <p>When there are more blocks than the task's memory has windows for, neighbours are merged
 * first, in as many passes as it takes. Only neighbours, so the merge stays stable.
 */
public final class Merge {
  /** Large enough to hide a system call, small enough to stay in cache. */
  private static final int OUTPUT_BUFFER_BYTES = 1 << 18;

  private final SortSpec spec;
  private final PageStore store;
  private final int ways;

  /** What a merge read: the caller checks it against what step 1 counted. */
  public record Totals(long records, long recordBytes, DoubtfulDuplicates doubtful) {
    public Totals(long records, long recordBytes) {
      this(records, recordBytes, DoubtfulDuplicates.NONE);
    }
  }

  public Merge(SortSpec spec, MemoryBudget budget, PageStore store) {
    this.spec = spec;
    this.store = store;
    this.ways = maxWays(budget);
  }

  /** How many blocks one pass can merge. */
  public static int maxWays(MemoryBudget budget) {
    return (int)
        Math.max(2, Math.min(LoserTree.MAX_WAYS, budget.workBytes() / RunCursor.MAX_BYTES));
  }

  /** Writes a bucket's records. The blocks are in the order of their shards. */
  public Totals bucket(
      List<RunSlice> blocks, long recordsBefore, ByteSink output, Cancellation cancellation) {
    long bytes = 1;
    for (RunSlice block : blocks) {
      bytes += block.to() - block.from();
    }
    ByteWriter out =
        new ByteWriter(cancellation.guard(output), (int) Math.min(OUTPUT_BUFFER_BYTES, bytes));
    FilteredWriter emitter =
        new FilteredWriter(spec, spec.filter().after(recordsBefore), out, store);
    merge(blocks, new HashSet<>(), emitter, cancellation);
    return emitter.finish();
  }

  /** Merges the sorted batches of one shard, and frees them. */
  SortedRun runs(List<SortedRun> runs, Cancellation cancellation) {
    List<RunSlice> slices = new ArrayList<>();
    Set<Tape> owned = new HashSet<>();
    for (SortedRun run : runs) {
      slices.add(RunSlice.consuming(run.tape()));
      owned.add(run.tape());
    }
    RunWriter merged = new RunWriter(spec.ordering(), store, cancellation);
    merge(slices, owned, merged, cancellation);
    return merged.finish();
  }

  /** Each {@code owned} tape is freed as soon as it has been merged. */
  private void merge(
      List<RunSlice> slices, Set<Tape> owned, EntrySink sink, Cancellation cancellation) {
    try {
      List<RunSlice> left = slices;
      while (left.size() > ways) {
        left = pass(left, owned, cancellation);
      }
      mergeOnce(left, sink);
    } finally {
      owned.forEach(Tape::close);
    }
  }

  /** Merges groups of neighbours, stopping as soon as one more merge can take all that is left. */
  private List<RunSlice> pass(List<RunSlice> slices, Set<Tape> owned, Cancellation cancellation) {
    List<RunSlice> result = new ArrayList<>();
    for (int next = 0; next < slices.size(); ) {
      int waiting = slices.size() - next;
      int surplus = result.size() + waiting - ways;
      int size = Math.max(1, Math.min(Math.min(ways, waiting), surplus + 1));
      List<RunSlice> group = slices.subList(next, next + size);
      result.add(size == 1 ? group.get(0) : mergeGroup(group, owned, cancellation));
      next += size;
    }
    return result;
  }

  private RunSlice mergeGroup(List<RunSlice> group, Set<Tape> owned, Cancellation cancellation) {
    RunWriter merged = new RunWriter(spec.ordering(), store, cancellation);
    mergeOnce(group, merged);
    for (RunSlice slice : group) {
      if (owned.remove(slice.tape())) {
        slice.tape().close();
      }
    }
    Tape tape = merged.finish().tape();
    owned.add(tape);
    return RunSlice.consuming(tape);
  }

  private void mergeOnce(List<RunSlice> slices, EntrySink sink) {
    store.makeRoom((long) slices.size() * RunCursor.MAX_BYTES);
    LoserTree.merge(slices, spec.ordering(), sink);
  }
}
