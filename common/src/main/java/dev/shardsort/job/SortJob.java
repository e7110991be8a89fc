package dev.shardsort.job;

import static java.util.Objects.requireNonNull;

import dev.shardsort.Mode;
import dev.shardsort.Setting;
import dev.shardsort.Settings;
import dev.shardsort.SortException;
import dev.shardsort.SortOptions;
import dev.shardsort.SortReport;
import dev.shardsort.compress.CompressedOutput;
import dev.shardsort.format.BadRecordException;
import dev.shardsort.intake.Intake;
import dev.shardsort.io.BucketOutput;
import dev.shardsort.io.CountedSource;
import dev.shardsort.io.Destination;
import dev.shardsort.io.Input;
import dev.shardsort.io.Misfits;
import dev.shardsort.io.Output;
import dev.shardsort.io.Source;
import dev.shardsort.io.Spooler;
import dev.shardsort.kernel.Notes;
import dev.shardsort.key.LineOrder;
import dev.shardsort.report.Meter;
import dev.shardsort.report.ResidentMemory;
import dev.shardsort.step.Recipe;
import dev.shardsort.storage.Budget;
import dev.shardsort.storage.Cancellation;
import dev.shardsort.storage.PageStore;
import dev.shardsort.stream.Selection;
import dev.shardsort.stream.StreamMerge;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One sort, as the process that owns its input and output sees it. Whichever {@link Driver} does
 * the work, the output is committed only after the records out have been checked against those in.
 */
public final class SortJob {
  private final Resources resources;
  private final Cancellation cancellation;
  private final Meter meter;
  private final Tally tally = new Tally();
  private final Misfits misfits = new Misfits();

  // Both gain what is detected once the input has been looked at.
  private SortOptions options;
  private Recipe recipe;
  private @Nullable Opened opened;
  private @Nullable Headway headway;

  private record Opened(PageStore store, Input input, Output output, int preambleBytes) {}

  /** Checks the options; nothing is opened yet. */
  public SortJob(SortOptions options, Resources resources) {
    this(options, resources, new Cancellation(), new Meter());
  }

  /** The same for a job that stops when {@code cancellation} says so, and shows how far it is. */
  public SortJob(SortOptions options, Resources resources, Cancellation cancellation, Meter meter) {
    this.meter = meter;
    this.options = LineOrder.salted(options);
    this.recipe = Recipe.of(this.options);
    this.resources = resources;
    this.cancellation = cancellation;
  }

  /** Sorts the sources into the destination. A job runs once. */
  public SortReport run(List<Source> sources, Destination destination, Driver driver) {
    Phase reading = options.is(Settings.MERGE) ? Phase.MERGE : Phase.READ;
    List<Source> counted = CountedSource.all(sources, meter, Setting.spell(reading));
    try (Output output = CompressedOutput.open(destination, options);
        PageStore store = resources.newStore(options)) {
      Intake intake = new Intake(options, counted);
      options = intake.options();
      recipe = Recipe.of(options);
      output.begin(intake.preamble());
      opened = new Opened(store, new Input(recipe.format()), output, intake.preamble().length);
      Mode mode =
          options.is(Settings.MERGE) ? merge(intake.sources()) : sort(intake.sources(), driver);
      cancellation.check();
      output.commit();
      Usage own = new Usage(store.spilledBytes(), 0, ResidentMemory.bytes());
      return tally.report(mode, recipe, own, intake.detected(), misfits.warnings());
    }
  }

  public SortOptions options() {
    return options;
  }

  public Recipe recipe() {
    return recipe;
  }

  public Budget budget() {
    return resources.budget();
  }

  /** Stops the job from any thread. */
  public Cancellation cancellation() {
    return cancellation;
  }

  public Tally tally() {
    return tally;
  }

  /** For the driver: all records to sort. */
  public Input input() {
    return requireNonNull(opened).input;
  }

  /** For the driver: the output, which it must not commit. */
  public Output output() {
    return requireNonNull(opened).output;
  }

  /** For the driver: where this process keeps the job's tapes. */
  public PageStore store() {
    return requireNonNull(opened).store;
  }

  /**
   * For the driver: a plan for workers that have this many threads in all, and each this budget.
   */
  public Plan plan(Budget workerBudget, int threads) {
    Plan plan =
        Plan.of(options, recipe, input(), workerBudget, threads)
            .after(requireNonNull(opened).preambleBytes);
    headway = new Headway(tally, input(), plan);
    meter.follow(headway);
    return plan;
  }

  /** For the driver: says that it is waiting for actors or workers. */
  public void starting() {
    tally.enter(Phase.START);
    if (headway == null) {
      meter.follow(() -> new Meter.Reading(Setting.spell(Phase.START), 0, input().length()));
    }
  }

  /**
   * For the driver, once it has a plan: the output as this process's own threads write buckets to
   * it.
   */
  public BucketOutput bucketOutput() {
    long holdBytes = budget().reserveBytes() / budget().threads();
    return requireNonNull(headway)
        .watching(BucketOutput.of(output(), recipe.emission().keepsSizes(), holdBytes));
  }

  private Mode sort(List<Source> sources, Driver driver) {
    Spooler spooler = new Spooler(recipe, budget(), store(), cancellation, driver::warmUp);
    boolean limited = recipe.emission().isLimited();
    Mode mode;
    try {
      input().addAll(limited ? thinOut(sources, spooler) : sources, spooler);
      mode = driver.drive(this);
    } catch (BadRecordException e) {
      input().checkUnchanged();
      throw new SortException(
          SortException.Kind.INPUT, input().describe(e.position()) + ": " + e.problem(), e);
    }
    input().checkUnchanged();
    tally.checkComplete(input().length());
    Notes notes = limited ? Notes.NONE : tally.notes();
    misfits.add(notes.misfits(), () -> input().describe(notes.firstMisfit()));
    return mode;
  }

  private List<Source> thinOut(List<Source> sources, Spooler spooler) {
    Selection.Thinned thinned = Selection.thinOut(sources, spooler, misfits);
    tally.thinnedOut(thinned.read());
    return List.of(thinned.source());
  }

  /** Sorted sources are shards already, and only step 5 is left: one stream, whatever the mode. */
  private Mode merge(List<Source> sources) {
    tally.enter(Phase.MERGE);
    StreamMerge merge = new StreamMerge(recipe, budget(), store(), misfits, cancellation);
    tally.mergedWhole(sources.size(), merge.run(sources, output().sink()));
    return Mode.SEQUENTIAL;
  }
}
