package dev.shardsort.job;

import dev.shardsort.Mode;
import dev.shardsort.SortException;
import dev.shardsort.SortReport;
import dev.shardsort.encoding.PlainEncoding;
import dev.shardsort.encoding.RecordEncoding;
import dev.shardsort.input.Detection;
import dev.shardsort.input.InputWorkers;
import dev.shardsort.input.Inputs;
import dev.shardsort.input.JobSource;
import dev.shardsort.input.OpenInput;
import dev.shardsort.input.Source;
import dev.shardsort.input.SplitSource;
import dev.shardsort.input.detect.Guesses;
import dev.shardsort.job.plan.BucketPlan;
import dev.shardsort.job.plan.JobDescription;
import dev.shardsort.job.plan.JobPlanner;
import dev.shardsort.job.report.JobStatistics;
import dev.shardsort.job.report.Phase;
import dev.shardsort.job.report.ResidentMemory;
import dev.shardsort.job.report.ResourceUsage;
import dev.shardsort.location.InputFormats;
import dev.shardsort.location.Location;
import dev.shardsort.location.Outputs;
import dev.shardsort.options.Setting;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.options.TypedOptions;
import dev.shardsort.options.ValueList;
import dev.shardsort.output.Destination;
import dev.shardsort.output.Output;
import dev.shardsort.output.OutputSize;
import dev.shardsort.record.Amount;
import dev.shardsort.record.EvenParts;
import dev.shardsort.record.SortSpec;
import dev.shardsort.record.format.BadRecordException;
import dev.shardsort.record.key.CurveSample;
import dev.shardsort.record.key.LineOrdering;
import dev.shardsort.record.key.SystemLocale;
import dev.shardsort.reduce.Reducer;
import dev.shardsort.resources.JobResources;
import dev.shardsort.resources.NodeResources;
import dev.shardsort.split.InputSplit;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.progress.Progress;
import dev.shardsort.support.text.Timestamps;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Supplier;

/**
 * One sort, in the process that owns its input and output: describe, split, sort, write, commit.
 */
public final class SortJob {
  private final SortOptions options;
  private final NodeResources node;
  private final Cancellation cancellation;
  private final Progress progress;
  private final SortReport.JobInfo info;

  /** Checks the options; nothing is opened yet. */
  public SortJob(SortOptions options, NodeResources node) {
    this(options, node, new Cancellation(), new Progress());
  }

  /** A job that stops when {@code cancellation} says so, and shows how far it is. */
  public SortJob(
      SortOptions options, NodeResources node, Cancellation cancellation, Progress progress) {
    this(options, node, cancellation, progress, "", options);
  }

  /**
   * A job of a standing cluster. Its report has its id, and the options as they were {@code asked}
   * for.
   */
  public SortJob(
      SortOptions options,
      NodeResources node,
      Cancellation cancellation,
      Progress progress,
      String id,
      SortOptions asked) {
    SortSpec.check(options);
    this.info =
        new SortReport.JobInfo(
            id, Timestamps.now(), TypedOptions.of(asked), TypedOptions.keys(asked));
    this.options = ValueList.resolve(SystemLocale.resolve(LineOrdering.salted(options)));
    this.node = node;
    this.cancellation = cancellation;
    this.progress = progress;
  }

  /**
   * Sorts the sources into the destination. It starts again if the whole input contradicts a guess
   * of detection, or if a file's last line proves to have been half written.
   */
  public SortReport run(List<Source> named, Destination destination, StepDriver driver) {
    try (JobResources resources = node.openJob(options, cancellation)) {
      Phase reading = options.is(Settings.MERGE) ? Phase.MERGE : Phase.READ;
      Location.checkOutside(destination, named);
      List<JobSource> sources =
          JobSource.all(
              Inputs.expand(named, options, resources),
              options.isTable() || options.is(Settings.SHUFFLE),
              progress,
              Setting.nameOf(reading));
      if (!sources.isEmpty() && !sources.get(0).isRepeatable()) {
        Outputs.checkWritable(destination, options, resources);
      }
      SortOptions resolved = InputFormats.resolve(options, sources);
      if (!resolved.is(Settings.MERGE)) {
        resources.holdWork();
      }
      Guesses guesses = new Guesses();
      Supplier<OpenInput> files =
          () -> InputFormats.open(resolved, named, sources, guesses, resources);
      while (true) {
        try {
          Optional<SortReport> report =
              attempt(resolved, sources, files, destination, driver, resources);
          if (report.isPresent()) {
            return report.get();
          }
        } catch (OutOfMemoryError e) {
          throw new SortException(
              SortException.Kind.STORAGE,
              "out of memory, with " + resources.memory().describe() + "; try a smaller -S",
              e);
        }
        resources.clearStores();
      }
    }
  }

  private Optional<SortReport> attempt(
      SortOptions options,
      List<JobSource> sources,
      Supplier<OpenInput> opener,
      Destination destination,
      StepDriver driver,
      JobResources resources) {
    JobStatistics statistics = new JobStatistics();
    sources.forEach(source -> statistics.readsInFolders(source.workerFiles()));
    List<JobSource> replaced =
        sources.stream().filter(source -> Location.replaces(destination, source)).toList();
    try (Output output = Outputs.open(destination, options, !replaced.isEmpty(), resources)) {
      OpenInput files = opener.get();
      Detection detected = files.detected();
      RecordEncoding encoding = detected.encoding();
      JobDescription description = JobDescription.of(options, detected.findings(), 0);
      SplitSource input = files.splits(description.spec(), access(description, sources, driver));
      JobChecks checks = new JobChecks(detected, sources, replaced, destination, options);

      while (!description.spec().pass().isLast()) {
        KeptRecords kept = new KeptRecords(resources);
        try (Output toNextPass = Outputs.of(kept, resources)) {
          Job job = Job.of(description, input, toNextPass, resources, statistics, progress);
          if (runPass(job, driver, checks, new byte[0], new PlainEncoding()).isEmpty()) {
            return Optional.empty();
          }
          toNextPass.commit(new byte[0]);
          job.processor().freeShards();
        }
        boolean sampled = description.spec().pass().samples();
        statistics.beginNextPass(sampled);
        description =
            sampled
                ? description.nextPass(sampleOf(kept, description.spec(), resources))
                : description.nextPass();
        input = sampled ? input : kept;
      }

      Job job = Job.of(description, input, output, resources, statistics, progress);
      Optional<Mode> mode = runPass(job, driver, checks, detected.preamble(), encoding);
      if (mode.isEmpty()) {
        return Optional.empty();
      }
      List<String> warnings = checks.beforeCommit(job);
      output.commit(detected.postamble());
      ResourceUsage own = new ResourceUsage(resources.spilledBytes(), 0, ResidentMemory.bytes());
      return Optional.of(
          statistics.report(info, mode.get(), description, own, detected.descriptions(), warnings));
    }
  }

  private static CurveSample sampleOf(KeptRecords kept, SortSpec spec, JobResources resources) {
    CurveSample sample = new CurveSample();
    kept.read(spec.ofKept(), resources, batch -> batch.addKeysTo(sample));
    return sample;
  }

  /** Returns the mode in which it ran, or nothing if the job must start again. */
  private static Optional<Mode> runPass(
      Job job, StepDriver driver, JobChecks checks, byte[] preamble, RecordEncoding encoding) {
    try (Steps steps = suiting(job, driver).start(job)) {
      try {
        if (job.description().merges()) {
          merge(job, steps, checks, preamble);
        } else {
          sort(job, steps, checks, preamble, encoding);
        }
      } catch (BadRecordException | SortException e) {
        if (checks.mustStartAgain(job)) {
          return Optional.empty();
        }
        // The failure has ended the workers' job, and they may be needed to count lines.
        steps.close();
        throw e instanceof BadRecordException bad ? checks.explain(job, bad) : e;
      }
      steps.close();
      if (checks.mustStartAgain(job)) {
        return Optional.empty();
      }
      checks.afterPass(job);
      return Optional.of(steps.mode());
    }
  }

  private static void sort(
      Job job, Steps steps, JobChecks checks, byte[] preamble, RecordEncoding encoding) {
    Reducer reducer = job.description().reducer();
    Output output = job.output();
    JobPlanner planner = new JobPlanner(job.description(), steps, job.processor()::findsRepeats);
    // Workers forget what they have decompressed when a pass ends, and after a sample the input is
    // read again.
    job.input()
        .split(
            job.description().spec().pass().samples() ? Optional.empty() : steps.inputWorkers(),
            planner);
    boolean isPlain = encoding.blockRecords() == 0;
    long inputBytes = job.input().recordBytes().orElse(0);
    output.checkRoom(reducer.keepsAll() && isPlain ? inputBytes : 0);

    job.statistics().enter(Phase.SORT);
    job.showSteps(planner.shards(), inputBytes);
    steps.awaitShards();
    checks.reviewGuesses(job);
    if (checks.mustStartAgain(job)) {
      return;
    }
    checks.beforeWriting(job);
    Amount sorted = job.statistics().sorted();
    Amount most =
        new Amount(sorted.records(), sorted.bytes() + sorted.records() * reducer.addedBytes());
    output.begin(
        preamble,
        encoding,
        new OutputSize(encoding.mostBytes(most), reducer.keepsAll() && isPlain));
    Optional<EvenParts> parts = reducer.keepsAll() ? output.evenParts(sorted) : Optional.empty();
    steps.write(planner.buckets(sorted, parts, usual -> output.buckets(sorted.bytes(), usual)));
  }

  /** Inputs that are sorted are runs already, and only step 5 is left. */
  private static void merge(Job job, Steps steps, JobChecks checks, byte[] preamble) {
    List<InputSplit> runs = job.input().eachInput(steps.inputWorkers());
    job.statistics().runsGiven(runs.size());
    if (checks.mustStartAgain(job)) {
      return;
    }
    checks.beforeWriting(job);
    OptionalLong bytes = job.input().recordBytes();
    long growth = 1L + job.description().reducer().addedBytes();
    job.output()
        .begin(
            preamble,
            new PlainEncoding(),
            bytes.isPresent()
                ? new OutputSize(growth * bytes.getAsLong(), /* isExact= */ false)
                : OutputSize.UNKNOWN);
    Reducer.Scope scope = job.description().reducer().scopeByKeys();
    Optional<InputWorkers> sharing =
        steps.inputWorkers().filter(any -> scope != Reducer.Scope.OUTPUT);
    Optional<List<List<InputSplit>>> ranges =
        sharing.flatMap(
            workers ->
                job.input()
                    .cutRuns(
                        workers,
                        scope == Reducer.Scope.GROUP,
                        usual -> job.output().buckets(bytes.orElse(0), usual)));
    steps.write(BucketPlan.ofRuns(ranges.orElse(List.of(runs))));
    checks.reviewGuesses(job);
  }

  /**
   * A merge, and a sort that keeps few records, store no pipe or archive unless workers read the
   * files.
   */
  private static OpenInput.Access access(
      JobDescription job, List<JobSource> sources, StepDriver driver) {
    if (job.spec().pass().samples()
        || (driver.isRemote() && job.sharedStorage() && JobSource.areStored(sources))) {
      return OpenInput.Access.RANGES;
    }
    if (job.merges()) {
      return OpenInput.Access.STREAMS;
    }
    return job.reducer().keepsFew() && job.tuning().shards().isEmpty()
        ? OpenInput.Access.WITHOUT_COPY
        : OpenInput.Access.RANGES;
  }

  /** Streams are read in this process, and a merge of them takes one thread. */
  private static StepDriver suiting(Job job, StepDriver driver) {
    return job.input().sharedBytes().isEmpty() && (driver.isRemote() || job.description().merges())
        ? ThreadDriver.SEQUENTIAL
        : driver;
  }
}
