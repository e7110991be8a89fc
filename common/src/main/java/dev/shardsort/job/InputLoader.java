package dev.shardsort.job;

import dev.shardsort.SortException;
import dev.shardsort.compress.Archive;
import dev.shardsort.compress.Compression;
import dev.shardsort.compress.WindowLimit;
import dev.shardsort.input.JobInput;
import dev.shardsort.input.JobSource;
import dev.shardsort.input.Source;
import dev.shardsort.input.Spooler;
import dev.shardsort.input.detect.DetectedInput;
import dev.shardsort.job.plan.JobPlan;
import dev.shardsort.manifest.Part;
import dev.shardsort.memory.MemoryBudget;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.record.Anomalies;
import dev.shardsort.record.format.BadRecordException;
import dev.shardsort.record.format.InputScanner;
import dev.shardsort.storage.Tape;
import dev.shardsort.support.concurrent.ParallelLoop;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentSkipListMap;

/** Makes a job's sources into its input, with the help of remote workers where they can give it. */
final class InputLoader {
  /** A smaller range is not worth a task. */
  private static final long MIN_RANGE_BYTES = 1 << 20;

  /**
   * What workers select for a limit passes through this process, and may be this share of the
   * input.
   */
  private static final double MAX_SELECTED_SHARE = 0.01;

  /** This much may be selected from any input. */
  private static final long SMALL_SELECTION_BYTES = 1 << 20;

  private final SortOptions options;
  private final List<JobSource> sources;
  private final StepDriver driver;
  private final ParallelLoop threads;
  private final Optional<RemoteWorkers> readers;
  private final boolean allStored;

  InputLoader(
      SortOptions options, List<JobSource> sources, StepDriver driver, MemoryBudget budget) {
    this.options = options;
    this.sources = sources;
    this.driver = driver;
    this.threads = driver.localThreads().limitedTo(budget.threads());
    this.allStored =
        options.is(Settings.SHARED_STORAGE) && sources.stream().allMatch(JobSource::isStored);
    // These two read a pipe as it comes, so that it need never be stored.
    boolean streams = options.is(Settings.MERGE) || options.has(Settings.LIMIT);
    this.readers =
        driver
            .remoteWorkers()
            .filter(any -> options.is(Settings.SHARED_STORAGE) && (allStored || !streams));
  }

  /** The workers, if they read the files themselves. */
  Optional<RemoteWorkers> readers() {
    return readers;
  }

  /** Looks at the start of some sources, which are the job's own or stand for them. */
  DetectedInput detect(List<? extends Source> opened, WindowLimit limit) {
    return new DetectedInput(
        options,
        opened,
        limit,
        // A merge has all its archives open at once, and several files are read side by side.
        sources.size() > 1 || options.is(Settings.MERGE) ? ParallelLoop.SEQUENTIAL : threads,
        readers.isPresent() ? readers.get() : Archive.Unpacker.NONE);
  }

  /** Readies the workers for the job, and checks folders of parts against their manifests. */
  void begin(OpenedJob job) {
    workOn(job, /* holdsFiles= */ true);
    for (JobSource source : sources) {
      if (readers.isPresent()) {
        source.verifyParts(readers.get()::callers, readers.get()::checksum);
      } else {
        source.verifyParts(
            () -> threads, file -> Part.checksumOf(file, job.prefetcher(), job.cancellation()));
      }
    }
  }

  /**
   * Reads pipes, archives and uploads to their ends. Meanwhile other threads or the workers sort
   * what has come, unless the user has chosen the shards.
   */
  void load(OpenedJob job, List<Source> detected) {
    Optional<RemoteWorkers> workers = driver.remoteWorkers();
    // An upload is read in place, where a footer cannot be held back.
    boolean sortsEarly =
        !options.has(Settings.SHARDS)
            && !options.is(Settings.MERGE)
            && (workers.isPresent()
                ? !options.has(Settings.FOOTER)
                : threads.threads() > 1 || options.has(Settings.LIMIT));
    try (EarlySort here = new EarlySort(job, threads)) {
      EarlyShards early =
          workers.isEmpty()
              ? new EarlyShards(job.spec(), job::budget, here)
              : new EarlyShards(
                  job.spec(),
                  workers.get()::budget,
                  (shard, input, from, to) -> workers.get().sortEarly(from, to));
      job.input()
          .addAll(
              detected,
              spooler(job),
              loadingThreads(detected),
              sortsEarly ? early : JobInput.EarlyReader.NONE);
      job.cutEarly(early.boundaries());
    }
  }

  /**
   * {@code --limit}: loads only records that can be among the first N, and returns true. Where
   * workers would have to send too many of those here, it loads all.
   */
  boolean loadSelection(OpenedJob job, List<Source> detected, Anomalies anomalies) {
    Tape selected = new Tape(job.store());
    TopNFilter filter =
        new TopNFilter(
            job.spec(),
            job.budget(),
            job.store(),
            job.cancellation(),
            selected.writer(job.cancellation()));
    if (readers.isEmpty()) {
      job.statistics().limited(filter.run(detected, anomalies));
    } else {
      ParallelLoop callers = readers.get().callers();
      JobInput all = job.input();
      all.addAll(detected, spooler(job), callers, JobInput.EarlyReader.NONE);
      int ranges = (int) Math.min(callers.threads(), all.length() / MIN_RANGE_BYTES + 1);
      double selectedBytes =
          (double) ranges
              * job.spec().filter().limit()
              * JobPlan.meanRecordBytes(job.spec().format(), all);
      if (selectedBytes > Math.max(SMALL_SELECTION_BYTES, MAX_SELECTED_SHARE * all.length())) {
        return false;
      }
      // The workers have counted the anomalies.
      filter.run(selectRemotely(job, ranges, anomalies), new Anomalies());
      anomalies.addSkipped(all.skippedBytes());
      job.clearInput();
      workOn(job, /* holdsFiles= */ false);
    }
    load(job, List.of(new Source.OfBytes("the selected records", selected)));
    return true;
  }

  /** Makes a bad record's position a file and a line. A file that changed may be the real error. */
  SortException explain(BadRecordException bad, JobInput input) {
    sources.forEach(JobSource::hasGrown);
    // The bad record may have ended their job, and they are needed to count the lines before it.
    readers.ifPresent(RemoteWorkers::close);
    return new SortException(
        SortException.Kind.INPUT, input.describe(bad.position()) + ": " + bad.problem(), bad);
  }

  private List<Source> selectRemotely(OpenedJob job, int ranges, Anomalies anomalies) {
    RemoteWorkers workers = readers.orElseThrow();
    JobInput all = job.input();
    long[] cuts = all.scanner().cut(0, all.length(), ranges);
    Map<Integer, RemoteWorkers.Selected> byRange = new ConcurrentSkipListMap<>();
    workers.callers().forEach(ranges, i -> byRange.put(i, workers.select(cuts[i], cuts[i + 1])));
    List<Source> selected = new ArrayList<>();
    for (RemoteWorkers.Selected range : byRange.values()) {
      job.statistics().limited(range.read().totals());
      anomalies.add(range.read().noticed(), 0, all::describe);
      selected.add(new Source.OfBytes("the selected records", range.records()));
    }
    return selected;
  }

  private void workOn(OpenedJob job, boolean holdsFiles) {
    JobInput input = job.input();
    driver.remoteWorkers().ifPresent(workers -> workers.workOn(job, input));
    if (holdsFiles) {
      readers.ifPresent(
          workers -> input.scanWith(() -> new InputScanner(workers::scan, workers.callers())));
    }
  }

  /** Archives are decompressed side by side, if workers do that or it takes little memory. */
  private ParallelLoop loadingThreads(List<Source> detected) {
    if (readers.isPresent() && allStored) {
      return readers.get().callers();
    }
    boolean small =
        detected.stream()
            .allMatch(
                source ->
                    Compression.ofName(source.name())
                        .filter(Compression::hasSmallWindow)
                        .isPresent());
    return small ? threads : ParallelLoop.SEQUENTIAL;
  }

  private Spooler spooler(OpenedJob job) {
    return new Spooler(job.spec(), job.budget(), job.store(), job.cancellation(), driver::warmUp);
  }
}
