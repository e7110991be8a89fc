package dev.shardsort.job;

import dev.shardsort.Mode;
import dev.shardsort.SortException;
import dev.shardsort.SortReport;
import dev.shardsort.algorithm.Merge;
import dev.shardsort.compress.WindowLimit;
import dev.shardsort.input.JobInput;
import dev.shardsort.input.JobSource;
import dev.shardsort.input.Source;
import dev.shardsort.input.detect.DetectedInput;
import dev.shardsort.job.report.JobStatistics;
import dev.shardsort.job.report.Phase;
import dev.shardsort.job.report.ResidentMemory;
import dev.shardsort.job.report.ResourceUsage;
import dev.shardsort.location.Location;
import dev.shardsort.memory.MemoryBudget;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.output.Destination;
import dev.shardsort.output.Output;
import dev.shardsort.output.PositionalOutput;
import dev.shardsort.record.Anomalies;
import dev.shardsort.record.ReadStatistics;
import dev.shardsort.record.format.BadRecordException;
import dev.shardsort.storage.PageStore;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.progress.Progress;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * One go at a {@link SortJob}. There is a second only when a file's last line proves to have been
 * half written. That file is then known to grow, and is read up to its last whole line.
 */
final class JobAttempt {
  private final SortOptions options;
  private final JobResources resources;
  private final List<JobSource> sources;
  private final Cancellation cancellation;
  private final Progress progress;
  private final JobStatistics statistics = new JobStatistics();
  private final Anomalies anomalies = new Anomalies();
  private final List<String> warnings = new ArrayList<>();

  JobAttempt(
      SortOptions options,
      JobResources resources,
      List<JobSource> sources,
      Cancellation cancellation,
      Progress progress) {
    this.options = options;
    this.resources = resources;
    this.sources = sources;
    this.cancellation = cancellation;
    this.progress = progress;
  }

  /** Empty if the job must start again. */
  Optional<SortReport> run(Destination destination, StepDriver driver) {
    List<JobSource> replaced =
        sources.stream().filter(source -> Location.replaces(destination, source)).toList();
    try (Output output = Output.open(destination, options, !replaced.isEmpty());
        PageStore store = resources.newStore(options)) {
      InputLoader loader = new InputLoader(options, sources, driver, budget());
      boolean merges = options.is(Settings.MERGE);
      MergeGroups groups = new MergeGroups(merges ? sources : List.of());
      DetectedInput detected =
          loader.detect(
              merges ? groups.readingAhead() : sources,
              new WindowLimit(budget().totalBytes(), store::setAside));
      Output.checkContent(destination, options, !replaced.isEmpty(), detected.warnings());
      output.begin(detected.preamble());
      OpenedJob job = new OpenedJob(this, detected, output, store);
      Optional<Mode> mode;
      try {
        loader.begin(job);
        mode =
            merges
                ? Optional.of(merge(job, loader, detected, groups))
                : sort(job, loader, detected.sources(), driver);
      } finally {
        driver.remoteWorkers().ifPresent(RemoteWorkers::close);
      }
      if (mode.isEmpty()) {
        return Optional.empty();
      }
      // Later files are looked at only when they are read.
      Output.checkContent(destination, options, !replaced.isEmpty(), detected.warnings());
      warnOfGrowth();
      // A merge stops reading when it has reached its limit.
      if (!merges || !job.spec().filter().isLimited()) {
        detected.checkAccountedFor(
            statistics.inputRecords().bytes() + anomalies.total().skippedBytes());
      }
      if (detected.wasReadWhole() && statistics.inputRecords().records() > 0) {
        job.checkColumns(anomalies.total()).ifPresent(warnings::add);
      }
      output.end(detected.postamble());
      replaced.forEach(JobSource::checkUnchanged);
      cancellation.check();
      output.commit();
      warnings.addAll(0, detected.warnings());
      warnings.addAll(anomalies.warnings());
      statistics.doubtfulDuplicates().warning(job.spec().filter()).ifPresent(warnings::add);
      warnings.addAll(statistics.warnings());
      ResourceUsage own = new ResourceUsage(store.spilledBytes(), 0, ResidentMemory.bytes());
      return Optional.of(
          statistics.report(mode.get(), job.spec(), own, detected.descriptions(), warnings));
    }
  }

  MemoryBudget budget() {
    return resources.budget();
  }

  Cancellation cancellation() {
    return cancellation;
  }

  Progress progress() {
    return progress;
  }

  JobStatistics statistics() {
    return statistics;
  }

  boolean canStartAgain() {
    return sources.stream().allMatch(JobSource::isRepeatable);
  }

  private Optional<Mode> sort(
      OpenedJob job, InputLoader loader, List<Source> detected, StepDriver driver) {
    boolean selected = false;
    Mode mode;
    try {
      if (job.spec().filter().selectsWhileReading(job.spec().ordering())) {
        selected = loader.loadSelection(job, detected, anomalies);
      } else {
        loader.load(job, detected);
      }
      job.expectOutput();
      mode = driver.drive(job);
    } catch (BadRecordException | SortException e) {
      if (job.mustStartAgain()) {
        return Optional.empty();
      }
      throw e instanceof BadRecordException bad ? loader.explain(bad, job.input()) : e;
    }
    if (job.mustStartAgain()) {
      return Optional.empty();
    }
    JobInput input = job.input();
    input
        .withTornRecord()
        .ifPresent(
            source ->
                warnings.add(
                    "the last line of "
                        + source.name()
                        + " was only half written, and is in the output as it stood"));
    statistics.checkComplete(input.length());
    if (job.spec().filter().keepsSizes() && job.output() instanceof PositionalOutput file) {
      file.moveTo(job.preambleBytes() + statistics.mergedBytes());
    }
    ReadStatistics read = selected ? ReadStatistics.NONE : statistics.readStatistics();
    anomalies.add(read, 0, input::describe);
    anomalies.addSkipped(input.skippedBytes());
    return Optional.of(mode);
  }

  private void warnOfGrowth() {
    for (JobSource source : sources) {
      if (source.hasGrown()) {
        warnings.add(
            source.name()
                + " grew while it was being sorted; the output has the lines that it had at the start");
      }
    }
  }

  /**
   * Sorted sources are shards already, and only step 5 is left: one stream, here or on one worker.
   */
  private Mode merge(
      OpenedJob job, InputLoader loader, DetectedInput detected, MergeGroups groups) {
    if (loader.readers().isEmpty()) {
      statistics.enter(Phase.MERGE);
      long since = statistics.nowMillis();
      StreamMerge merge =
          new StreamMerge(job.spec(), budget(), job.store(), anomalies, cancellation);
      Merge.Totals totals =
          merge.run(
              detected.sources(),
              groups.within(budget(), detected::claimedBytes),
              job.output().sink());
      statistics.workerJoined(JobStatistics.MAIN_THREAD, ProcessHandle.current().pid(), 1);
      statistics.taskFinished(JobStatistics.MAIN_THREAD, Phase.MERGE, since);
      statistics.mergedWhole(JobStatistics.MAIN_THREAD, sources.size(), totals);
      return Mode.SEQUENTIAL;
    }
    try {
      loader.load(job, detected.sources());
      job.expectOutput();
      statistics.enter(Phase.MERGE);
      RangeReader.Read read = loader.readers().get().merge(job.input().sourceBoundaries());
      anomalies.add(read.noticed(), 0, job.input()::describe);
      anomalies.addSkipped(job.input().skippedBytes());
      return Mode.CLUSTER;
    } catch (BadRecordException e) {
      throw loader.explain(e, job.input());
    }
  }
}
