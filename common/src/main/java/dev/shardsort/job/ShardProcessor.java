package dev.shardsort.job;

import static java.util.Objects.requireNonNull;

import dev.shardsort.SortException;
import dev.shardsort.algorithm.BaselineSorting;
import dev.shardsort.algorithm.Merge;
import dev.shardsort.algorithm.Sample;
import dev.shardsort.algorithm.Split;
import dev.shardsort.algorithm.TaggedKey;
import dev.shardsort.algorithm.TaskTotals;
import dev.shardsort.algorithm.run.RunSearch;
import dev.shardsort.algorithm.run.RunSlice;
import dev.shardsort.algorithm.run.SortedRun;
import dev.shardsort.job.plan.Block;
import dev.shardsort.job.plan.JobDescription;
import dev.shardsort.job.plan.ShardCuts;
import dev.shardsort.output.Bucket;
import dev.shardsort.output.RecordWriter;
import dev.shardsort.record.SortSpec;
import dev.shardsort.reduce.Reducer;
import dev.shardsort.resources.JobResources;
import dev.shardsort.split.InputBytes;
import dev.shardsort.split.InputSplit;
import dev.shardsort.split.SplitReader;
import dev.shardsort.support.concurrent.Cancellation;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * The workers' side of one job in one process: it carries out steps 1, 2, 4 and 5 and keeps the
 * sorted shards in between. Any thread may call it, and asking again gives the same answer.
 */
public final class ShardProcessor {
  private final SortSpec spec;
  private final Reducer reducer;
  private final JobResources resources;
  private final Merge merge;
  private final AtomicLong doneBytes = new AtomicLong();
  private final Queue<BaselineSorting> idleSorters = new ConcurrentLinkedQueue<>();
  private final Map<Integer, CompletableFuture<BaselineSorting.Sorted>> shards =
      new ConcurrentHashMap<>();

  public ShardProcessor(JobDescription job, JobResources resources) {
    this.spec = job.spec();
    this.reducer = job.reducer();
    this.resources = resources;
    this.merge = new Merge(spec, reducer, resources, doneBytes::addAndGet);
    resources.onResize(idleSorters::clear);
  }

  /** Step 1. The split is opened, and then sorted when {@code onCore} lets it. */
  public BaselineSorting.Sorted sort(
      int shard,
      InputSplit split,
      InputBytes input,
      Function<Supplier<BaselineSorting.Sorted>, BaselineSorting.Sorted> onCore,
      Cancellation cancellation) {
    CompletableFuture<BaselineSorting.Sorted> sorted = new CompletableFuture<>();
    if (shards.putIfAbsent(shard, sorted) == null) {
      try {
        sorted.complete(read(split, input, onCore, cancellation));
      } catch (RuntimeException | Error e) {
        sorted.completeExceptionally(e);
      }
    }
    return sorted(shard);
  }

  /** Whether the records of a reader repeat so often that large shards pay. */
  public boolean findsRepeats(Supplier<SplitReader> start) {
    return BaselineSorting.findsRepeats(start, spec, reducer, resources);
  }

  /** Step 2. */
  public List<TaggedKey<byte[]>> sample(int shard, long[] positions, int keyLimitBytes) {
    return Sample.take(shard, new RunSearch(run(shard), spec.ordering(), keyLimitBytes), positions);
  }

  /** Step 4. */
  public ShardCuts split(int shard, List<TaggedKey<byte[]>> splitters, int buckets) {
    RunSearch search = new RunSearch(run(shard), spec.ordering(), 0);
    long[] cuts = Split.cut(shard, search, splitters, buckets);
    return ShardCuts.of(
        shard,
        search,
        cuts,
        reducer.countsAcrossBuckets()
            ? Split.groupEdges(search, splitters, cuts, spec.ordering())
            : new ArrayList<>());
  }

  /** The entries of a block of a shard that was sorted here. */
  public RunSlice slice(Block block) {
    return block.on(run(block.shard()).tape(), block.from());
  }

  /** Step 5. */
  public TaskTotals merge(
      List<RunSlice> blocks, Bucket bucket, RecordWriter writer, Cancellation cancellation) {
    // The merge's windows take the memory that step 1's buffers had.
    idleSorters.clear();
    return merge.blocks(blocks, bucket.bounds(), writer::write, cancellation);
  }

  /** Step 5 for runs that are given. */
  public TaskTotals mergeRuns(
      List<InputSplit> runs, InputBytes input, RecordWriter writer, Cancellation cancellation) {
    return merge.givenRuns(runs, input, writer::write, cancellation);
  }

  /** Frees the sorted shards, once no task runs any more. */
  void freeShards() {
    idleSorters.clear();
    shards.keySet().forEach(shard -> run(shard).close());
  }

  /** The bytes that steps 1 and 5 have passed so far, together. */
  long doneBytes() {
    return doneBytes.get();
  }

  private BaselineSorting.Sorted read(
      InputSplit split,
      InputBytes input,
      Function<Supplier<BaselineSorting.Sorted>, BaselineSorting.Sorted> onCore,
      Cancellation cancellation) {
    try (SplitReader reader = split.open(spec, input)) {
      return onCore.apply(
          () -> {
            BaselineSorting idle = idleSorters.poll();
            BaselineSorting sorter =
                idle != null && idle.suits(split.hasRepeats())
                    ? idle
                    : new BaselineSorting(spec, reducer, resources, split.hasRepeats());
            BaselineSorting.Sorted sorted = sorter.sort(reader, doneBytes::addAndGet, cancellation);
            if (sorter.suits(split.hasRepeats())) {
              idleSorters.add(sorter);
            }
            return sorted;
          });
    }
  }

  private SortedRun run(int shard) {
    return sorted(shard).run();
  }

  /** Waits for a shard that has been begun, and throws its failure. */
  BaselineSorting.Sorted sorted(int shard) {
    try {
      return requireNonNull(shards.get(shard), "the shard was not sorted here").join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : SortException.from(e);
    }
  }
}
