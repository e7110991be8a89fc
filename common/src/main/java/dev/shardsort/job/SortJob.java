package dev.shardsort.job;

import dev.shardsort.Mode;
import dev.shardsort.SortException;
import dev.shardsort.SortReport;
import dev.shardsort.input.JobInput;
import dev.shardsort.input.Source;
import dev.shardsort.input.Spooler;
import dev.shardsort.input.detect.DetectedInput;
import dev.shardsort.job.report.JobStatistics;
import dev.shardsort.job.report.Phase;
import dev.shardsort.job.report.ResidentMemory;
import dev.shardsort.job.report.ResourceUsage;
import dev.shardsort.options.Setting;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.output.CompressedOutput;
import dev.shardsort.output.Destination;
import dev.shardsort.output.Output;
import dev.shardsort.record.InvalidCells;
import dev.shardsort.record.ReadStatistics;
import dev.shardsort.record.SortSpec;
import dev.shardsort.record.format.BadRecordException;
import dev.shardsort.record.key.LineOrdering;
import dev.shardsort.storage.MemoryBudget;
import dev.shardsort.storage.PageStore;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.progress.Progress;
import java.util.List;

/**
 * One sort, in the process that owns its input and output. It opens both, has a {@link StepDriver}
 * do the work, and commits the output only after checking the records out against those in.
 */
public final class SortJob {
  private final SortOptions options;
  private final JobResources resources;
  private final Cancellation cancellation;
  private final Progress progress;
  private final JobStatistics statistics = new JobStatistics();
  private final InvalidCells invalidCells = new InvalidCells();

  /** Checks the options; nothing is opened yet. */
  public SortJob(SortOptions options, JobResources resources) {
    this(options, resources, new Cancellation(), new Progress());
  }

  /** The same for a job that stops when {@code cancellation} says so, and shows how far it is. */
  public SortJob(
      SortOptions options, JobResources resources, Cancellation cancellation, Progress progress) {
    this.options = LineOrdering.salted(options);
    this.resources = resources;
    this.cancellation = cancellation;
    this.progress = progress;
    SortSpec.check(this.options);
  }

  /** Sorts the sources into the destination. A job runs once. */
  public SortReport run(List<Source> sources, Destination destination, StepDriver driver) {
    Phase reading = options.is(Settings.MERGE) ? Phase.MERGE : Phase.READ;
    List<Source> counted = Source.withProgress(sources, progress, Setting.nameOf(reading));
    try (Output output = CompressedOutput.open(destination, options);
        PageStore store = resources.newStore(options)) {
      DetectedInput detected = new DetectedInput(options, counted);
      SortSpec spec = SortSpec.of(detected.options());
      output.begin(detected.preamble());
      Mode mode =
          options.is(Settings.MERGE)
              ? merge(detected, spec, output, store)
              : sort(detected, spec, output, store, driver);
      cancellation.check();
      output.commit();
      ResourceUsage own = new ResourceUsage(store.spilledBytes(), 0, ResidentMemory.bytes());
      return statistics.report(mode, spec, own, detected.descriptions(), invalidCells.warnings());
    }
  }

  MemoryBudget budget() {
    return resources.budget();
  }

  Cancellation cancellation() {
    return cancellation;
  }

  JobStatistics statistics() {
    return statistics;
  }

  Progress progress() {
    return progress;
  }

  private Mode sort(
      DetectedInput detected, SortSpec spec, Output output, PageStore store, StepDriver driver) {
    Spooler spooler = new Spooler(spec, budget(), store, cancellation, driver::warmUp);
    boolean limited = spec.filter().isLimited();
    JobInput input = new JobInput(spec.format());
    Mode mode;
    try {
      input.addAll(limited ? keepTopN(detected.sources(), spooler) : detected.sources(), spooler);
      mode = driver.drive(new OpenedJob(this, detected, input, output, store));
    } catch (BadRecordException e) {
      input.checkUnchanged();
      throw new SortException(
          SortException.Kind.INPUT, input.describe(e.position()) + ": " + e.problem(), e);
    }
    input.checkUnchanged();
    statistics.checkComplete(input.length());
    ReadStatistics read = limited ? ReadStatistics.NONE : statistics.readStatistics();
    invalidCells.add(read.invalidCells(), () -> input.describe(read.firstInvalidCell()));
    return mode;
  }

  private List<Source> keepTopN(List<Source> sources, Spooler spooler) {
    TopNFilter.Filtered filtered = TopNFilter.filter(sources, spooler, invalidCells);
    statistics.limited(filtered.read());
    return List.of(filtered.source());
  }

  /** Sorted sources are shards already, and only step 5 is left: one stream, whatever the mode. */
  private Mode merge(DetectedInput detected, SortSpec spec, Output output, PageStore store) {
    statistics.enter(Phase.MERGE);
    StreamMerge merge = new StreamMerge(spec, budget(), store, invalidCells, cancellation);
    statistics.mergedWhole(detected.sources().size(), merge.run(detected.sources(), output.sink()));
    return Mode.SEQUENTIAL;
  }
}
