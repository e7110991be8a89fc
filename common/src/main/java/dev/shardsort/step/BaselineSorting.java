package dev.shardsort.step;

import dev.shardsort.kernel.Batch;
import dev.shardsort.kernel.BatchSort;
import dev.shardsort.kernel.Notes;
import dev.shardsort.key.Ordering;
import dev.shardsort.run.Run;
import dev.shardsort.run.RunWriter;
import dev.shardsort.storage.Budget;
import dev.shardsort.storage.ByteSource;
import dev.shardsort.storage.Cancellation;
import dev.shardsort.storage.PageStore;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Semaphore;

/**
 * Step 1: sorts one shard of the input into a run, X_k.
 *
 * <p>A shard is read in pieces that fit the task's memory. It is one piece unless the user asked
 * for few shards or the input is very large; then its sorted pieces are merged. An instance keeps
 * its buffers from shard to shard and serves one thread at a time.
 */
public final class BaselineSorting {
  private final Ordering ordering;
  private final PageStore store;
  private final Merge merge;
  private final PieceReader pieces;
  private final BatchSort baseline;
  private int[] order = new int[0];

  /** A sorted shard, and what was noticed in reading it. */
  public record Sorted(Run run, Notes notes) {
    public long records() {
      return run.end().records();
    }
  }

  /** {@code reserve} is the one permit, shared by a process's tasks, to read an oversize record. */
  public BaselineSorting(Recipe recipe, Budget budget, PageStore store, Semaphore reserve) {
    this.ordering = recipe.ordering();
    this.store = store;
    this.merge = new Merge(recipe, budget, store);
    this.pieces = new PieceReader(recipe, budget, store, reserve);
    this.baseline = BatchSort.of(recipe.baseline());
  }

  /** Sorts the records from {@code from} to {@code to}. */
  public Sorted sort(ByteSource input, long from, long to, Cancellation cancellation) {
    List<Run> runs = new ArrayList<>();
    Notes notes = pieces.read(input, from, to, piece -> runs.add(sortPiece(piece, cancellation)));
    return new Sorted(runs.size() == 1 ? runs.get(0) : merge.runs(runs, cancellation), notes);
  }

  private Run sortPiece(Batch piece, Cancellation cancellation) {
    if (order.length < piece.count()) {
      order = new int[piece.capacity()];
    }
    baseline.sort(piece, order);
    RunWriter run = new RunWriter(ordering, store, cancellation);
    run.addAll(piece, order);
    return run.finish();
  }
}
