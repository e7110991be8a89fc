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
import dev.shardsort.job.Plan;
import dev.shardsort.job.Resources;
import dev.shardsort.job.SequentialDriver;
import dev.shardsort.job.SortJob;
import dev.shardsort.report.Meter;
import dev.shardsort.storage.Cancellation;
import java.util.List;

/** Runs a sort in this process, in the mode that its options ask for. */
@Internal
public final class Sorter {
  /** What starting actors costs. This and the costs below were measured; see docs/benchmarks.md. */
  private static final double ACTOR_START_NANOS = 0.7e9;

  private static final double NANOS_PER_BYTE = 1.5;
  private static final double NANOS_PER_RECORD = 70;
  private static final double NANOS_PER_ENCODED_RECORD = 270;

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
    double bytes = job.input().length();
    double records = bytes / Plan.meanRecordBytes(job.recipe().format(), job.input());
    double nanos =
        bytes * NANOS_PER_BYTE
            + records
                * (job.recipe().ordering().isEncoded()
                    ? NANOS_PER_ENCODED_RECORD
                    : NANOS_PER_RECORD);
    return nanos - nanos / job.budget().threads() >= ACTOR_START_NANOS;
  }
}
