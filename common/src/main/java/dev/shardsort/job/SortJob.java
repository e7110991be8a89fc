package dev.shardsort.job;

import dev.shardsort.SortReport;
import dev.shardsort.input.JobSource;
import dev.shardsort.input.ObjectListing;
import dev.shardsort.input.Source;
import dev.shardsort.job.report.Phase;
import dev.shardsort.options.Setting;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.output.Destination;
import dev.shardsort.record.SortSpec;
import dev.shardsort.record.key.LineOrdering;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.progress.Progress;
import java.util.List;
import java.util.Optional;

/**
 * One sort, in the process that owns its input and output. It opens both, has a {@link StepDriver}
 * do the work, and commits the output only after checking the records out against those in.
 */
public final class SortJob {
  private final SortOptions options;
  private final JobResources resources;
  private final Cancellation cancellation;
  private final Progress progress;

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

  /** Sorts the sources into the destination. */
  public SortReport run(List<Source> sources, Destination destination, StepDriver driver) {
    Phase reading = options.is(Settings.MERGE) ? Phase.MERGE : Phase.READ;
    List<JobSource> own =
        JobSource.all(
            ObjectListing.expand(sources, resources.budget()), progress, Setting.nameOf(reading));
    while (true) {
      Optional<SortReport> report =
          new JobAttempt(options, resources, own, cancellation, progress).run(destination, driver);
      if (report.isPresent()) {
        return report.get();
      }
    }
  }
}
