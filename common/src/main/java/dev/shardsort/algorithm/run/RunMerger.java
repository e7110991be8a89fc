package dev.shardsort.algorithm.run;

import dev.shardsort.memory.MemoryBudget;
import dev.shardsort.record.key.Ordering;
import dev.shardsort.resources.JobResources;
import dev.shardsort.storage.Tape;
import dev.shardsort.support.concurrent.Cancellation;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.LongConsumer;

/**
 * Merges any number of slices within one task's memory. When there are more than it has windows
 * for, neighbours are merged first, in as many passes as it takes. Only neighbours, so the merge
 * stays stable. Closing it frees the tapes that it made or took over.
 */
public final class RunMerger implements AutoCloseable {
  private final Ordering ordering;
  private final JobResources resources;
  private final boolean trustsOrder;
  private final Cancellation cancellation;
  private final int ways;
  private final Set<Tape> owned = new HashSet<>();

  /** See {@link LoserTree} for {@code trustsOrder}. */
  public RunMerger(
      Ordering ordering, JobResources resources, boolean trustsOrder, Cancellation cancellation) {
    this.ordering = ordering;
    this.resources = resources;
    this.trustsOrder = trustsOrder;
    this.cancellation = cancellation;
    this.ways = maxWays(resources.budget());
  }

  /** How many slices one pass can merge. */
  public static int maxWays(MemoryBudget budget) {
    return (int)
        Math.max(2, Math.min(LoserTree.MAX_WAYS, budget.workBytes() / RunCursor.MAX_BYTES));
  }

  /** All of a tape, which is freed as it is merged. */
  public RunSlice takeOver(Tape tape) {
    owned.add(tape);
    return RunSlice.once(tape, null);
  }

  /** The last pass, which the caller pulls. See {@link LoserTree} for {@code onProgress}. */
  public LoserTree open(List<RunSlice> slices, LongConsumer onProgress) {
    List<RunSlice> left = slices;
    // Slices that grow are merged at once, since one may wait until another has been read.
    while (left.size() > ways && left.stream().allMatch(slice -> slice.more() == null)) {
      left = pass(left);
    }
    resources.memory().collectBefore((long) left.size() * RunCursor.MAX_BYTES);
    return new LoserTree(
        left,
        ordering,
        trustsOrder,
        bytes -> {
          cancellation.check();
          onProgress.accept(bytes);
        });
  }

  /** Merges some slices to a tape. */
  public RunSlice mergeToTape(List<RunSlice> group) {
    RunWriter merged = new RunWriter(ordering, resources.store(), cancellation);
    for (LoserTree all = open(group, bytes -> {}); all.next(); ) {
      merged.add(all.record());
    }
    for (RunSlice slice : group) {
      if (owned.remove(slice.tape())) {
        slice.tape().close();
      }
    }
    return takeOver(merged.finish().tape());
  }

  @Override
  public void close() {
    owned.forEach(Tape::close);
  }

  /** Merges groups of neighbours, stopping as soon as one more merge can take all that is left. */
  private List<RunSlice> pass(List<RunSlice> slices) {
    List<RunSlice> result = new ArrayList<>();
    for (int next = 0; next < slices.size(); ) {
      int waiting = slices.size() - next;
      int surplus = result.size() + waiting - ways;
      int size = Math.max(1, Math.min(Math.min(ways, waiting), surplus + 1));
      List<RunSlice> group = slices.subList(next, next + size);
      result.add(size == 1 ? group.get(0) : mergeToTape(group));
      next += size;
    }
    return result;
  }
}
