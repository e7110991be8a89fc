package dev.shardsort.library;

import dev.shardsort.Mode;
import dev.shardsort.ProgressListener;
import dev.shardsort.SortException;
import dev.shardsort.SortReport;
import dev.shardsort.input.Source;
import dev.shardsort.job.SortJob;
import dev.shardsort.job.StepDriver;
import dev.shardsort.job.ThreadDriver;
import dev.shardsort.objects.ObjectSorter;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.output.Destination;
import dev.shardsort.resources.NodeResources;
import dev.shardsort.support.OptionalLibraries;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.progress.Progress;
import dev.shardsort.support.progress.ProgressWatch;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.function.BiFunction;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One sort of files or objects, with the threads, the listener and the condition for cancelling
 * that its caller has given.
 */
public record LibraryCall(
    SortOptions options,
    @Nullable Executor executor,
    BooleanSupplier cancels,
    @Nullable ProgressListener listener) {
  public LibraryCall intoParts() {
    return options.writesParts()
        ? this
        : new LibraryCall(options.with(Settings.PART_SUFFIX, ""), executor, cancels, listener);
  }

  public SortReport sortFiles(List<Source> inputs, Destination output) {
    SortOptions chosen = inThisProcess();
    StepDriver driver =
        chosen.mode() == Mode.THREADS ? ThreadDriver.THREADS : ThreadDriver.SEQUENTIAL;
    return watch(
        (cancellation, progress) ->
            new SortJob(
                    chosen, NodeResources.of(chosen).withHelpers(executor), cancellation, progress)
                .run(inputs, output, driver));
  }

  public ObjectSorter objects() {
    return new ObjectSorter(
        inThisProcess(),
        executor,
        new Cancellation(cancels),
        listener != null ? listener : (phase, done, total) -> {});
  }

  /** Runs a sort of files, which the caller can follow and cancel. */
  public SortReport watch(BiFunction<Cancellation, Progress, SortReport> sort) {
    Cancellation cancellation = new Cancellation(cancels);
    return OptionalLibraries.using(
        () ->
            listener == null
                ? sort.apply(cancellation, new Progress())
                : ProgressWatch.run(
                    listener, cancellation, progress -> sort.apply(cancellation, progress)));
  }

  private SortOptions inThisProcess() {
    if (options.mode() == Mode.MULTICORE || options.mode() == Mode.CLUSTER) {
      throw SortException.usage("that mode needs SortJobs, of shardsort-coordinator");
    }
    boolean parallel =
        options.mode() == Mode.THREADS || (options.mode() == Mode.AUTO && executor != null);
    return options.with(Settings.MODE, parallel ? Mode.THREADS : Mode.SEQUENTIAL);
  }
}
