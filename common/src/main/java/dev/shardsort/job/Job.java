package dev.shardsort.job;

import dev.shardsort.algorithm.TaskTotals;
import dev.shardsort.input.SplitSource;
import dev.shardsort.job.plan.JobDescription;
import dev.shardsort.job.report.JobStatistics;
import dev.shardsort.job.report.Phase;
import dev.shardsort.options.Setting;
import dev.shardsort.output.Output;
import dev.shardsort.resources.JobResources;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.progress.Progress;
import java.util.function.Supplier;

/**
 * A pass of a job that has been described, with its input and output open. Its {@link Steps} do the
 * work on it.
 */
public record Job(
    JobDescription description,
    SplitSource input,
    Output output,
    JobResources resources,
    JobStatistics statistics,
    ShardProcessor processor,
    Progress progress) {
  static Job of(
      JobDescription description,
      SplitSource input,
      Output output,
      JobResources resources,
      JobStatistics statistics,
      Progress progress) {
    return new Job(
        description,
        input,
        output,
        resources,
        statistics,
        new ShardProcessor(description, resources),
        progress);
  }

  public Cancellation cancellation() {
    return resources.cancellation();
  }

  /** Waits for actors or workers, and shows that as a phase of its own. */
  public <T> T starting(Supplier<T> wait) {
    Phase before = statistics.phase();
    statistics.enter(Phase.START);
    T started = progress.during(Setting.nameOf(Phase.START), wait);
    statistics.enter(before);
    return started;
  }

  /**
   * From now on, shows how far steps 1 and 5 are, each as a half. Until all shards are sorted,
   * {@code inputBytes} stands for their size.
   */
  void showSteps(int shards, long inputBytes) {
    if (inputBytes == 0) {
      // A stream shows its progress as it is read.
      return;
    }
    progress.startStage(
        () -> {
          TaskTotals totals = statistics.totals();
          long readBytes = totals.read().records().bytes();
          long total =
              statistics.sortedShards() < shards ? Math.max(inputBytes, readBytes) : readBytes;
          // Finished tasks show progress in every mode. This process's own bytes show it sooner.
          long done = Math.max(readBytes + totals.merged().bytes(), processor.doneBytes());
          return new Progress.Snapshot(Setting.nameOf(statistics.phase()), done / 2, total);
        });
  }
}
