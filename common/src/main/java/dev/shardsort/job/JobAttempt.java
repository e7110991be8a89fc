package dev.shardsort.job;

import dev.shardsort.Mode;
import dev.shardsort.SortException;
import dev.shardsort.SortReport;
import dev.shardsort.input.JobInput;
import dev.shardsort.input.JobSource;
import dev.shardsort.input.Source;
import dev.shardsort.input.Spooler;
import dev.shardsort.input.detect.DetectedInput;
import dev.shardsort.job.report.JobStatistics;
import dev.shardsort.job.report.Phase;
import dev.shardsort.job.report.ResidentMemory;
import dev.shardsort.job.report.ResourceUsage;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.output.AtomicFile;
import dev.shardsort.output.Destination;
import dev.shardsort.output.Output;
import dev.shardsort.record.Anomalies;
import dev.shardsort.record.ReadStatistics;
import dev.shardsort.record.SortSpec;
import dev.shardsort.record.format.BadRecordException;
import dev.shardsort.storage.MemoryBudget;
import dev.shardsort.storage.PageStore;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.compress.WindowLimit;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.concurrent.ParallelLoop;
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
        sources.stream().filter(source -> source.isFile(destination.file())).toList();
    try (Output output = Output.open(destination, options, !replaced.isEmpty());
        PageStore store = resources.newStore(options)) {
      boolean merges = options.is(Settings.MERGE);
      int ways = merges ? StreamMerge.ways(sources) : 0;
      DetectedInput detected =
          new DetectedInput(
              options,
              merges ? StreamMerge.readingAhead(sources, ways) : sources,
              new WindowLimit(budget().totalBytes(), store::setAside),
              // A merge has all its archives open at once, and several files are read side by side.
              sources.size() > 1 || merges
                  ? ParallelLoop.SEQUENTIAL
                  : driver.localThreads().limitedTo(budget().threads()));
      SortSpec spec = SortSpec.of(detected.options());
      output.begin(detected.preamble());
      Optional<Mode> mode =
          merges
              ? Optional.of(merge(detected, spec, ways, output, store))
              : sort(detected, spec, output, store, driver);
      if (mode.isEmpty()) {
        return Optional.empty();
      }
      boolean atOffsets = !merges && spec.filter().keepsSizes();
      writePostamble(detected, atOffsets, output);
      warnOfGrowth();
      replaced.forEach(JobSource::checkUnchanged);
      cancellation.check();
      output.commit();
      warnings.addAll(0, detected.warnings());
      anomalies.addRespelledDuplicates(statistics.respelledDuplicates());
      warnings.addAll(anomalies.warnings());
      ResourceUsage own = new ResourceUsage(store.spilledBytes(), 0, ResidentMemory.bytes());
      return Optional.of(
          statistics.report(mode.get(), spec, own, detected.descriptions(), warnings));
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
      DetectedInput detected, SortSpec spec, Output output, PageStore store, StepDriver driver) {
    Spooler spooler = new Spooler(spec, budget(), store, cancellation, driver::warmUp);
    boolean limited = spec.filter().isLimited();
    OpenedJob job = new OpenedJob(this, detected, output, store);
    JobInput input = job.input();
    Mode mode;
    try {
      job.read(
          limited ? keepTopN(detected.sources(), spooler) : detected.sources(),
          spooler,
          driver.localThreads());
      mode = driver.drive(job);
    } catch (BadRecordException | SortException e) {
      if (job.mustStartAgain()) {
        return Optional.empty();
      }
      throw explain(e, input);
    }
    if (job.mustStartAgain()) {
      return Optional.empty();
    }
    input
        .withTornRecord()
        .ifPresent(
            source ->
                warnings.add(
                    "the last line of "
                        + source.name()
                        + " was only half written, and is in the output as it stood"));
    statistics.checkComplete(input.length());
    ReadStatistics read = limited ? ReadStatistics.NONE : statistics.readStatistics();
    anomalies.add(read, input::describe);
    return Optional.of(mode);
  }

  /** A bad record may be the doing of a file that changed, which is then the error. */
  private RuntimeException explain(RuntimeException failure, JobInput input) {
    if (!(failure instanceof BadRecordException bad)) {
      return failure;
    }
    sources.forEach(JobSource::hasGrown);
    return new SortException(
        SortException.Kind.INPUT, input.describe(bad.position()) + ": " + bad.problem(), bad);
  }

  private void writePostamble(DetectedInput detected, boolean atOffsets, Output output) {
    byte[] postamble = detected.postamble();
    if (postamble.length > 0) {
      ByteSink end =
          atOffsets && output instanceof AtomicFile file
              ? file.sinkAt(detected.preamble().length + statistics.mergedBytes())
              : output.sink();
      end.write(postamble);
    }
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

  private List<Source> keepTopN(List<Source> all, Spooler spooler) {
    TopNFilter.Filtered filtered = TopNFilter.filter(all, spooler, anomalies);
    statistics.limited(filtered.read());
    return List.of(filtered.source());
  }

  /** Sorted sources are shards already, and only step 5 is left: one stream, whatever the mode. */
  private Mode merge(
      DetectedInput detected, SortSpec spec, int ways, Output output, PageStore store) {
    statistics.enter(Phase.MERGE);
    StreamMerge merge = new StreamMerge(spec, budget(), store, anomalies, cancellation);
    statistics.mergedWhole(sources.size(), merge.run(detected.sources(), ways, output.sink()));
    return Mode.SEQUENTIAL;
  }
}
