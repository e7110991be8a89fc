package dev.shardsort.job;

import static java.util.Objects.requireNonNull;

import dev.shardsort.SortException;
import dev.shardsort.algorithm.BaselineSorting;
import dev.shardsort.algorithm.Merge;
import dev.shardsort.algorithm.Sample;
import dev.shardsort.algorithm.Split;
import dev.shardsort.algorithm.TaggedKey;
import dev.shardsort.algorithm.run.RunPosition;
import dev.shardsort.algorithm.run.RunSearch;
import dev.shardsort.algorithm.run.RunSlice;
import dev.shardsort.algorithm.run.SortedRun;
import dev.shardsort.job.plan.Block;
import dev.shardsort.job.plan.ShardCuts;
import dev.shardsort.memory.MemoryBudget;
import dev.shardsort.record.SortSpec;
import dev.shardsort.storage.PageStore;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.concurrent.Cancellation;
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
public final class ShardProcessor {
  private final SortSpec spec;
  private final MemoryBudget budget;
  private final PageStore store;
  private final Semaphore reserve = new Semaphore(1);
  private final Queue<BaselineSorting> idleSorters = new ConcurrentLinkedQueue<>();
  private final Map<Integer, CompletableFuture<BaselineSorting.Sorted>> shards =
      new ConcurrentHashMap<>();

  public ShardProcessor(SortSpec spec, MemoryBudget budget, PageStore store) {
    this.spec = spec;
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
            idle != null ? idle : new BaselineSorting(spec, budget, store, reserve);
        sorted.complete(sorter.sort(input, from, to, cancellation));
        idleSorters.add(sorter);
      } catch (RuntimeException | Error e) {
        sorted.completeExceptionally(e);
      }
    }
    return sorted(shard);
  }

  /** Step 2. */
  public List<TaggedKey<byte[]>> sample(int shard, long[] positions, int keyLimitBytes) {
    return Sample.take(shard, new RunSearch(run(shard), spec.ordering(), keyLimitBytes), positions);
  }

  /** Step 4. */
  public ShardCuts split(int shard, List<TaggedKey<byte[]>> splitters, int buckets) {
    RunSearch search = new RunSearch(run(shard), spec.ordering(), 0);
    long[] records = Split.cut(shard, search, splitters, buckets);
    ShardCuts cuts =
        new ShardCuts(shard, records, new long[records.length], new long[records.length]);
    for (int j = 1; j < records.length; j++) {
      RunPosition position = search.locate(records[j]);
      cuts.offsets()[j] = position.offset();
      cuts.recordBytes()[j] = position.recordBytes();
    }
    return cuts;
  }

  /** The entries of a block of a shard that was sorted here. */
  public RunSlice slice(Block block) {
    return new RunSlice(run(block.shard()).tape(), block.from(), block.to());
  }

  /** Step 5. */
  public Merge.Totals merge(
      List<RunSlice> blocks, long recordsBefore, ByteSink output, Cancellation cancellation) {
    // The merge's windows take the memory that step 1's buffers had.
    idleSorters.clear();
    return new Merge(spec, budget, store).bucket(blocks, recordsBefore, output, cancellation);
  }

  private SortedRun run(int shard) {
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
