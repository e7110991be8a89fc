package dev.shardsort.coordinator.cluster;

import dev.shardsort.SortReport;
import dev.shardsort.coordinator.scheduling.JobFolders;
import dev.shardsort.job.Job;
import dev.shardsort.job.StepDriver;
import dev.shardsort.job.Steps;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Runs the attempts at one job on a cluster's workers. */
public final class ClusterDriver implements StepDriver {
  private final Function<Job, CoordinatorNode> nodes;
  private final String name;
  private final Supplier<JobFolders> folders;
  private @Nullable CoordinatorNode node;
  private volatile @Nullable Job current;
  private int runs;

  /** {@code nodes} is asked once, and may start the cluster. */
  public ClusterDriver(
      Function<Job, CoordinatorNode> nodes, String name, Supplier<JobFolders> folders) {
    this.folders = folders;
    this.nodes = nodes;
    this.name = name;
  }

  @Override
  public Steps start(Job job) {
    current = job;
    return new ClusterSteps(job, this);
  }

  @Override
  public boolean isRemote() {
    return true;
  }

  /** What the workers have done so far. It never waits. */
  public List<SortReport.Span> timeline() {
    Job job = current;
    return job == null ? List.of() : job.statistics().timeline();
  }

  JobFolders folders() {
    return folders.get();
  }

  synchronized CoordinatorNode node(Job job) {
    if (node == null) {
      node = nodes.apply(job);
    }
    return node;
  }

  /** The job that the id of a run is of. */
  static String jobOf(String runId) {
    return runId.split("#", 2)[0];
  }

  /** Workers ignore a job that has ended, so each run needs another id. */
  synchronized String nextRunId() {
    return name + "#" + ++runs;
  }
}
