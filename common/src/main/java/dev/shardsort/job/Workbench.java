package dev.shardsort.job;

import static java.util.Objects.requireNonNull;

import dev.shardsort.SortException;
import dev.shardsort.run.Extent;
import dev.shardsort.run.Position;
import dev.shardsort.run.Run;
import dev.shardsort.run.RunSearch;
import dev.shardsort.step.BaselineSorting;
import dev.shardsort.step.Merge;
import dev.shardsort.step.Recipe;
import dev.shardsort.step.Sample;
import dev.shardsort.step.Split;
import dev.shardsort.step.Tagged;
import dev.shardsort.storage.Budget;
import dev.shardsort.storage.ByteSink;
import dev.shardsort.storage.ByteSource;
import dev.shardsort.storage.Cancellation;
import dev.shardsort.storage.PageStore;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Semaphore;

/**
 * The workers' side of one job in one process: it carries out steps 1, 2, 4 and 5 and keeps the
 * sorted shards in between. Any thread may call it, and asking again gives the same answer.
 */
public final class Workbench {
  private final Recipe recipe;
  private final Budget budget;
  private final PageStore store;
  private final Semaphore reserve = new Semaphore(1);
  private final Queue<BaselineSorting> idleSorters = new ConcurrentLinkedQueue<>();
  private final Map<Integer, CompletableFuture<BaselineSorting.Sorted>> shards =
      new ConcurrentHashMap<>();

  public Workbench(Recipe recipe, Budget budget, PageStore store) {
    this.recipe = recipe;
    this.budget = budget;
    this.store = store;
  }

  /** Step 1. */
  public BaselineSorting.Sorted sort(
      int shard, ByteSource input, long from, long to, Cancellation cancellation) {
    CompletableFuture<BaselineSorting.Sorted> sorted = new CompletableFuture<>();
    if (shards.putIfAbsent(shard, sorted) == null) {
      try {
        BaselineSorting idle = idleSorters.poll();
        BaselineSorting sorter =
            idle != null ? idle : new BaselineSorting(recipe, budget, store, reserve);
        sorted.complete(sorter.sort(input, from, to, cancellation));
        idleSorters.add(sorter);
      } catch (RuntimeException | Error e) {
        sorted.completeExceptionally(e);
      }
    }
    return sorted(shard);
  }

  /** Step 2. */
  public List<Tagged<byte[]>> sample(int shard, long[] positions, int keyLimitBytes) {
    return Sample.take(
        shard, new RunSearch(run(shard), recipe.ordering(), keyLimitBytes), positions);
  }

  /** Step 4. */
  public Cuts split(int shard, List<Tagged<byte[]>> splitters, int buckets) {
    RunSearch search = new RunSearch(run(shard), recipe.ordering(), 0);
    long[] records = Split.cut(shard, search, splitters, buckets);
    Cuts cuts = new Cuts(shard, records, new long[records.length], new long[records.length]);
    for (int j = 1; j < records.length; j++) {
      Position position = search.locate(records[j]);
      cuts.offsets()[j] = position.offset();
      cuts.recordBytes()[j] = position.recordBytes();
    }
    return cuts;
  }

  /** The entries of a block of a shard that was sorted here. */
  public Extent extent(Block block) {
    return new Extent(run(block.shard()).tape(), block.from(), block.to());
  }

  /** Step 5. */
  public Merge.Totals merge(List<Extent> blocks, ByteSink output, Cancellation cancellation) {
    // The merge's windows take the memory that step 1's buffers had.
    idleSorters.clear();
    return new Merge(recipe, budget, store).bucket(blocks, output, cancellation);
  }

  private Run run(int shard) {
    return sorted(shard).run();
  }

  private BaselineSorting.Sorted sorted(int shard) {
    try {
      return requireNonNull(shards.get(shard), "the shard was not sorted here").join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : SortException.from(e);
    }
  }
}
