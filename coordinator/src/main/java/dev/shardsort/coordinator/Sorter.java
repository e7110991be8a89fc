package dev.shardsort.coordinator;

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
import dev.shardsort.storage.Cancellation;
import java.util.List;

/** Runs a sort in this process, in the mode that its options ask for. */
public final class Sorter {
  /** One thread sorts about this much in the time that starting actors costs. */
  private static final long ACTOR_START_BYTES = 320L << 20;

  private Sorter() {}

  /** Sorts the sources into the destination. */
  public static SortReport sort(
      SortOptions options,
      List<Source> sources,
      Destination destination,
      Cancellation cancellation) {
    for (Setting<?> setting : List.of(Settings.WORKERS, Settings.SHARED_STORAGE)) {
      if (options.has(setting) && options.mode() != Mode.CLUSTER) {
        throw SortException.usage("--" + setting.name() + " needs --mode cluster");
      }
    }
    return new SortJob(options, Resources.of(options), cancellation)
        .run(sources, destination, driver(options.mode()));
  }

  /** The driver of a mode. Akka's classes are loaded only when a job is driven by actors. */
  public static Driver driver(Mode mode) {
    return job ->
        switch (mode) {
          case AUTO -> driver(actorsPay(job) ? Mode.MULTICORE : Mode.SEQUENTIAL).drive(job);
          case SEQUENTIAL -> new SequentialDriver().drive(job);
          case MULTICORE -> new MulticoreDriver().drive(job);
          case CLUSTER -> new OwnCluster().drive(job);
        };
  }

  /** Whether the other cores would take over more work than their start costs. */
  private static boolean actorsPay(SortJob job) {
    long bytes = job.input().length();
    return bytes - bytes / job.budget().threads() >= ACTOR_START_BYTES;
  }
}
