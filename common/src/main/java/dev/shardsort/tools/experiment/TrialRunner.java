package dev.shardsort.tools.experiment;

import dev.shardsort.Baseline;
import dev.shardsort.SortException;
import dev.shardsort.algorithm.array.ArraySorter;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.support.concurrent.ParallelLoop;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** Times trials on random 32-byte keys, and verifies every result. It keeps one input at a time. */
public final class TrialRunner implements AutoCloseable {
  public static final int KEY_BYTES = 32;
  private static final int WARM_UP_RECORDS = 200_000;

  private final int runs;
  private final ExecutorService pool = Executors.newCachedThreadPool();
  private final Map<List<Object>, Double> aloneSeconds = new HashMap<>();
  private byte[] input = new byte[0];
  private byte[] expected = new byte[0];

  /** The mean times of the baseline alone and within the five steps, and the largest bucket. */
  public record Timing(Trial trial, double aloneSeconds, double seconds, int largestBucket) {
    public double speedUp() {
      return aloneSeconds / seconds;
    }
  }

  /** Each time is the mean of {@code runs}. The JIT compiler is warmed first. */
  public TrialRunner(int runs) {
    this.runs = runs;
    for (Baseline baseline : List.of(Baseline.MERGE, Baseline.HEAP, Baseline.QUICK)) {
      time(new Trial(0, WARM_UP_RECORDS, baseline, 16, 1, 0, 1));
    }
    aloneSeconds.clear();
  }

  public Timing time(Trial trial) {
    prepare(trial.records());
    SortOptions alone =
        SortOptions.DEFAULTS.with(Settings.BASELINE, trial.baseline()).with(Settings.SHARDS, 1);
    SortOptions template =
        alone
            .with(Settings.SHARDS, trial.shards())
            .with(Settings.SAMPLING, trial.sampling())
            .with(Settings.OVERSAMPLING, trial.oversampling());
    double baseline =
        aloneSeconds.computeIfAbsent(
            List.of(trial.records(), trial.baseline()),
            key -> measure(trial, new ArraySorter(alone, ParallelLoop.SEQUENTIAL), 0).seconds);
    return measure(
        trial, new ArraySorter(template, new ParallelLoop(pool, trial.threads())), baseline);
  }

  @Override
  public void close() {
    pool.shutdown();
  }

  private Timing measure(Trial trial, ArraySorter sorts, double baselineSeconds) {
    long nanos = 0;
    int[] buckets = {};
    for (int run = 0; run < runs; run++) {
      byte[] data = input.clone();
      long start = System.nanoTime();
      buckets = sorts.sortRecords(data, KEY_BYTES);
      nanos += System.nanoTime() - start;
      if (!Arrays.equals(data, expected)) {
        throw new SortException(
            SortException.Kind.INTERNAL, "internal error: wrong result in " + trial);
      }
    }
    return new Timing(
        trial,
        baselineSeconds,
        (double) nanos / 1e9 / runs,
        Arrays.stream(buckets).max().orElse(0));
  }

  /**
   * The right result comes from the radix kernel, which no trial uses, and is checked for order.
   */
  private void prepare(int records) {
    if (input.length == records * KEY_BYTES) {
      return;
    }
    input = new byte[records * KEY_BYTES];
    new SplittableRandom(records).nextBytes(input);
    expected = input.clone();
    new ArraySorter(SortOptions.DEFAULTS, ParallelLoop.SEQUENTIAL).sortRecords(expected, KEY_BYTES);
    for (int at = KEY_BYTES; at < expected.length; at += KEY_BYTES) {
      if (Arrays.compareUnsigned(expected, at - KEY_BYTES, at, expected, at, at + KEY_BYTES) >= 0) {
        throw new SortException(
            SortException.Kind.INTERNAL, "internal error: the reference result does not ascend");
      }
    }
  }
}
