package dev.shardsort.coordinator.local;

import dev.shardsort.Mode;
import dev.shardsort.SortException;
import dev.shardsort.SortReport;
import dev.shardsort.input.Source;
import dev.shardsort.job.SortJob;
import dev.shardsort.job.StepDriver;
import dev.shardsort.job.ThreadDriver;
import dev.shardsort.options.Setting;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.output.Destination;
import dev.shardsort.resources.NodeResources;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.progress.Progress;
import java.util.List;

/** Runs a sort in this process, in the mode that its options ask for. */
public final class LocalSort {
  private LocalSort() {}

  /** Sorts the sources into the destination. */
  public static SortReport sort(
      SortOptions options,
      List<Source> sources,
      Destination destination,
      Cancellation cancellation,
      Progress progress) {
    for (Setting<?> setting : List.of(Settings.WORKERS, Settings.SHARED_STORAGE)) {
      if (options.has(setting) && options.mode() != Mode.CLUSTER) {
        throw SortException.usage("--" + setting.name() + " needs --mode cluster");
      }
    }
    SortJob job = new SortJob(options, NodeResources.of(options), cancellation, progress);
    if (options.mode() != Mode.CLUSTER) {
      return job.run(sources, destination, driver(options));
    }
    try (LocalCluster cluster = new LocalCluster()) {
      return job.run(sources, destination, cluster.driver());
    }
  }

  /**
   * The driver of a mode that needs no other process. Akka's classes are loaded only when a job is
   * driven by actors.
   */
  private static StepDriver driver(SortOptions options) {
    return switch (options.mode()) {
      case AUTO -> options.cores() > 1 ? AutoDriver::new : ThreadDriver.SEQUENTIAL;
      case SEQUENTIAL -> ThreadDriver.SEQUENTIAL;
      case THREADS -> ThreadDriver.THREADS;
      default -> MulticoreDriver.DRIVER;
    };
  }
}
