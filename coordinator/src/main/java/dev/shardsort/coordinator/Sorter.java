package dev.shardsort.coordinator;

import dev.shardsort.Internal;
import dev.shardsort.Mode;
import dev.shardsort.Setting;
import dev.shardsort.Settings;
import dev.shardsort.SortException;
import dev.shardsort.SortOptions;
import dev.shardsort.SortReport;
import dev.shardsort.coordinator.cluster.OwnCluster;
import dev.shardsort.io.Destination;
import dev.shardsort.io.Source;
import dev.shardsort.job.Driver;
import dev.shardsort.job.Resources;
import dev.shardsort.job.SequentialDriver;
import dev.shardsort.job.SortJob;
import dev.shardsort.report.Meter;
import dev.shardsort.storage.Cancellation;
import java.util.List;

/** Runs a sort in this process, in the mode that its options ask for. */
@Internal
public final class Sorter {
  private Sorter() {}

  /** Sorts the sources into the destination. */
  public static SortReport sort(
      SortOptions options,
      List<Source> sources,
      Destination destination,
      Cancellation cancellation,
      Meter meter) {
    for (Setting<?> setting : List.of(Settings.WORKERS, Settings.SHARED_STORAGE)) {
      if (options.has(setting) && options.mode() != Mode.CLUSTER) {
        throw SortException.usage("--" + setting.name() + " needs --mode cluster");
      }
    }
    return new SortJob(options, Resources.of(options), cancellation, meter)
        .run(sources, destination, driver(options));
  }

  /** The driver of a mode. Akka's classes are loaded only when a job is driven by actors. */
  private static Driver driver(SortOptions options) {
    return switch (options.mode()) {
      case AUTO -> options.cores() > 1 ? new AutoDriver() : new SequentialDriver();
      case SEQUENTIAL -> new SequentialDriver();
      case MULTICORE -> new MulticoreDriver();
      case CLUSTER -> new OwnCluster();
    };
  }
}
