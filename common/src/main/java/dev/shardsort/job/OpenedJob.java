package dev.shardsort.job;

import dev.shardsort.SortException;
import dev.shardsort.input.JobInput;
import dev.shardsort.input.detect.DetectedInput;
import dev.shardsort.job.plan.JobPlan;
import dev.shardsort.job.report.JobStatistics;
import dev.shardsort.job.report.Phase;
import dev.shardsort.memory.MemoryBudget;
import dev.shardsort.options.Setting;
import dev.shardsort.options.SortOptions;
import dev.shardsort.output.BucketOutput;
import dev.shardsort.output.Output;
import dev.shardsort.output.PartsOutput;
import dev.shardsort.prefetch.Prefetcher;
import dev.shardsort.record.ReadStatistics;
import dev.shardsort.record.SortSpec;
import dev.shardsort.storage.PageStore;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.bytes.Proportion;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.concurrent.ParallelLoop;
import dev.shardsort.support.progress.Progress;
import java.util.Optional;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.atomic.AtomicLong;

/**
 * A job as its {@link StepDriver} gets it: the input has been detected and spooled, and the output
 * is open. The driver writes every bucket, and leaves the commit to {@link SortJob}.
 */
public final class OpenedJob {
  /**
   * Among many distinct records, counts cannot make the output more than this many times larger.
   */
  private static final int COUNTED_GROWTH = 6;

  /** Footers are left one part in so many. */
  private static final int FOOTER_SHARE = 16;

  private final SortOptions options;
  private final DetectedInput detected;
  private final SortSpec spec;

  private final Output output;
  private final int preambleBytes;
  private final PageStore store;
  private final MemoryBudget budget;
  private final Prefetcher prefetcher;
  private final Cancellation cancellation;
  private final JobStatistics statistics;
  private final Progress progress;
  private final boolean canStartAgain;
  private final AtomicLong writtenBytes = new AtomicLong();
  private final ShardProcessor processor;
  private volatile JobInput input;
  private long[] earlyBoundaries = {0};
  private boolean planned;
  private boolean outputBegun;

  OpenedJob(JobAttempt job, DetectedInput detected, Output output, PageStore store) {
    this.canStartAgain = job.canStartAgain();
    this.prefetcher = new Prefetcher(job.budget().transferBytes());
    this.detected = detected;
    this.options = detected.options();
    this.spec = SortSpec.of(options);
    this.input = emptyInput();
    this.output = output;
    this.preambleBytes = detected.preamble().length;
    this.store = store;
    this.budget = job.budget();
    this.cancellation = job.cancellation();
    this.statistics = job.statistics();
    this.progress = job.progress();
    this.processor = new ShardProcessor(spec, budget, store);
  }

  /** Forgets the input, so that a selection from it can take its place. */
  void clearInput() {
    input = emptyInput();
  }

  /** Tells the output how large it can get. To be called when all input is there. */
  void expectOutput() {
    long bytes = preambleBytes + input.length();
    output.expect(
        spec.filter().keepsSizes() ? bytes : 0,
        (spec.filter().counts() ? COUNTED_GROWTH : 1) * bytes + bytes / FOOTER_SHARE);
  }

  /** These are the boundaries of the shards that were given to step 1 as they arrived. */
  void cutEarly(long[] boundaries) {
    earlyBoundaries = boundaries;
  }

  /** The user's options, and what was detected. */
  public SortOptions options() {
    return options;
  }

  public SortSpec spec() {
    return spec;
  }

  /** All records to sort. */
  public JobInput input() {
    return input;
  }

  /** The records that were not given to step 1 as they arrived. */
  public ByteSource unsortedInput() {
    return input.slice(earlyBoundaries[earlyBoundaries.length - 1], input.length());
  }

  long preambleBytes() {
    return preambleBytes;
  }

  /** Carries out the steps in this process. */
  public ShardProcessor processor() {
    return processor;
  }

  public Output output() {
    return output;
  }

  /** Where this process keeps the job's tapes. */
  public PageStore store() {
    return store;
  }

  public MemoryBudget budget() {
    return budget;
  }

  public Prefetcher prefetcher() {
    return prefetcher;
  }

  public Cancellation cancellation() {
    return cancellation;
  }

  public JobStatistics statistics() {
    return statistics;
  }

  /** A plan for workers that have this many threads in all, and each this budget. */
  public JobPlan plan(MemoryBudget workerBudget, int threads) {
    JobPlan plan =
        JobPlan.of(options, spec, input, input.scanner(), workerBudget, threads, earlyBoundaries)
            .after(preambleBytes);
    long readBeforeBytes = input.readBytes();
    progress.startStage(() -> snapshot(plan, readBeforeBytes));
    planned = true;
    return plan;
  }

  /** Says that the driver is waiting for actors or workers. */
  public void starting() {
    statistics.enter(Phase.START);
    if (!planned) {
      progress.startCounting(Setting.nameOf(Phase.START), input.length());
    }
  }

  /** Says that the wait is over, and the job is back in a phase. */
  public void resume(Phase phase) {
    statistics.enter(phase);
    if (!planned) {
      progress.startCounting(Setting.nameOf(phase), 0);
    }
  }

  /** The output as this process's own threads write buckets to it. */
  public BucketOutput bucketOutput() {
    long holdBytes = budget.reserveBytes() / budget.threads();
    BucketOutput buckets = BucketOutput.of(output, spec.filter().keepsSizes(), holdBytes);
    return (bucket, offset, stop) -> {
      beginOutput();
      return buckets.bucket(bucket, offset, stop).counted(writtenBytes::addAndGet);
    };
  }

  /** To be called before a bucket is written, which a stream cannot take back. */
  public synchronized void beginOutput() {
    if (!outputBegun && mustStartAgain()) {
      throw new SortException(SortException.Kind.INPUT, "an input grew while it was being sorted");
    }
    if (!outputBegun && statistics.hasSortedRecords()) {
      checkColumns(statistics.readStatistics());
    }
    outputBegun = true;
  }

  /**
   * The warning for a column of the key that no row has.
   *
   * @throws SortException where that would make duplicates of rows that differ
   */
  Optional<String> checkColumns(ReadStatistics read) {
    Optional<String> absent = detected.absentColumn(read.foundColumns());
    if (absent.isPresent() && spec.filter().onePerKey()) {
      throw new SortException(
          SortException.Kind.INPUT,
          absent.get()
              + "\nCorrect --by: "
              + (spec.filter().counts() ? "--count" : "-u")
              + " would take different rows for duplicates.");
    }
    return absent.map(problem -> problem + "; it had no effect on the order, so check --by");
  }

  /**
   * Whether the job should start again, without a last line that proves to have been half written.
   */
  synchronized boolean mustStartAgain() {
    return canStartAgain
        && (output.isAtomic()
            || (output instanceof PartsOutput parts && parts.sharedFolder().isPresent())
            || !outputBegun)
        && input.withTornRecord().isPresent();
  }

  /**
   * Steps 1 and 5 count as a half each. Finished tasks show progress in every mode; bytes that pass
   * through this process show it sooner where tasks are large.
   */
  private Progress.Snapshot snapshot(JobPlan plan, long readBeforeBytes) {
    long total = input.length();
    long ofShards = Proportion.of(total, statistics.sortedShards(), plan.shards());
    long sorted = Math.min(total, Math.max(ofShards, input.readBytes() - readBeforeBytes));
    long merged = Math.max(statistics.mergedBytes(), writtenBytes.get());
    return new Progress.Snapshot(Setting.nameOf(statistics.phase()), (sorted + merged) / 2, total);
  }

  private JobInput emptyInput() {
    int cores = Math.min(options.cores(), Runtime.getRuntime().availableProcessors());
    return new JobInput(
        spec.format(), new ParallelLoop(ForkJoinPool.commonPool(), cores), prefetcher);
  }
}
