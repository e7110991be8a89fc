package dev.shardsort.step;

import dev.shardsort.run.Cursor;
import dev.shardsort.run.EntrySink;
import dev.shardsort.run.Extent;
import dev.shardsort.run.LoserTree;
import dev.shardsort.run.Run;
import dev.shardsort.run.RunWriter;
import dev.shardsort.storage.Budget;
import dev.shardsort.storage.ByteSink;
import dev.shardsort.storage.ByteWriter;
import dev.shardsort.storage.Cancellation;
import dev.shardsort.storage.PageStore;
import dev.shardsort.storage.Tape;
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

  private final Recipe recipe;
  private final PageStore store;
  private final int ways;

  /** What a merge read: the caller checks it against what step 1 counted. */
  public record Totals(long records, long recordBytes) {}

  public Merge(Recipe recipe, Budget budget, PageStore store) {
    this.recipe = recipe;
    this.store = store;
    this.ways = maxWays(budget);
  }

  /** How many blocks one pass can merge. */
  public static int maxWays(Budget budget) {
    return (int) Math.max(2, Math.min(LoserTree.MAX_WAYS, budget.workBytes() / Cursor.MAX_BYTES));
  }

  /** Writes a bucket's records. The blocks are in the order of their shards. */
  public Totals bucket(List<Extent> blocks, ByteSink output, Cancellation cancellation) {
    long bytes = 1;
    for (Extent block : blocks) {
      bytes += block.to() - block.from();
    }
    ByteWriter out =
        new ByteWriter(cancellation.guard(output), (int) Math.min(OUTPUT_BUFFER_BYTES, bytes));
    Emitter emitter = new Emitter(recipe, recipe.emission(), out, store);
    merge(blocks, new HashSet<>(), emitter, cancellation);
    return emitter.finish();
  }

  /** Merges the sorted pieces of one shard, and frees them. */
  Run runs(List<Run> pieces, Cancellation cancellation) {
    List<Extent> extents = new ArrayList<>();
    Set<Tape> owned = new HashSet<>();
    for (Run piece : pieces) {
      extents.add(Extent.consuming(piece.tape()));
      owned.add(piece.tape());
    }
    RunWriter merged = new RunWriter(recipe.ordering(), store, cancellation);
    merge(extents, owned, merged, cancellation);
    return merged.finish();
  }

  /** Each {@code owned} tape is freed as soon as it has been merged. */
  private void merge(
      List<Extent> extents, Set<Tape> owned, EntrySink sink, Cancellation cancellation) {
    try {
      List<Extent> left = extents;
      while (left.size() > ways) {
        left = pass(left, owned, cancellation);
      }
      mergeOnce(left, sink);
    } finally {
      owned.forEach(Tape::close);
    }
  }

  /** Merges groups of neighbours, stopping as soon as one more merge can take all that is left. */
  private List<Extent> pass(List<Extent> extents, Set<Tape> owned, Cancellation cancellation) {
    List<Extent> result = new ArrayList<>();
    for (int next = 0; next < extents.size(); ) {
      int waiting = extents.size() - next;
      int surplus = result.size() + waiting - ways;
      int size = Math.max(1, Math.min(Math.min(ways, waiting), surplus + 1));
      List<Extent> group = extents.subList(next, next + size);
      result.add(size == 1 ? group.get(0) : mergeGroup(group, owned, cancellation));
      next += size;
    }
    return result;
  }

  private Extent mergeGroup(List<Extent> group, Set<Tape> owned, Cancellation cancellation) {
    RunWriter merged = new RunWriter(recipe.ordering(), store, cancellation);
    mergeOnce(group, merged);
    for (Extent extent : group) {
      if (owned.remove(extent.tape())) {
        extent.tape().close();
      }
    }
    Tape tape = merged.finish().tape();
    owned.add(tape);
    return Extent.consuming(tape);
  }

  private void mergeOnce(List<Extent> extents, EntrySink sink) {
    store.makeRoom((long) extents.size() * Cursor.MAX_BYTES);
    LoserTree.merge(extents, recipe.ordering(), sink);
  }
}
