package dev.shardsort.coordinator.cluster;

import static java.util.Objects.requireNonNull;

import dev.shardsort.Mode;
import dev.shardsort.SortReport;
import dev.shardsort.compress.Archive;
import dev.shardsort.coordinator.scheduling.AcceptedAttempt;
import dev.shardsort.input.JobInput;
import dev.shardsort.input.StoredFile;
import dev.shardsort.job.OpenedJob;
import dev.shardsort.job.RangeReader;
import dev.shardsort.job.RemoteWorkers;
import dev.shardsort.job.StepDriver;
import dev.shardsort.job.plan.JobPlan;
import dev.shardsort.job.report.Phase;
import dev.shardsort.manifest.Part;
import dev.shardsort.memory.MemoryBudget;
import dev.shardsort.options.SortOptions;
import dev.shardsort.record.format.Scan;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.concurrent.ParallelLoop;
import dev.shardsort.worker.InputTask;
import dev.shardsort.worker.TaskResult;
import dev.shardsort.worker.WorkerInfo;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs one job on a cluster's workers. They are not called on before there is work for them. */
public final class ClusterDriver implements StepDriver, RemoteWorkers {
  private static final Duration WORKER_POLL = Duration.ofMillis(100);

  /** Each call holds a thread of the coordinator while it waits. */
  private static final int MAX_CALLS = 512;

  private final Function<OpenedJob, CoordinatorNode> nodes;
  private final String name;
  private volatile @Nullable Subject subject;
  private volatile @Nullable CoordinatorNode node;
  private @Nullable ClusterRun run;
  private List<WorkerInfo> workers = List.of();
  private int runs;

  private record Subject(OpenedJob job, JobInput input) {}

  /** {@code nodes} is asked once, and may start the cluster. */
  public ClusterDriver(Function<OpenedJob, CoordinatorNode> nodes, String name) {
    this.nodes = nodes;
    this.name = name;
  }

  @Override
  public Mode drive(OpenedJob job) {
    try {
      findWorkers();
      JobPlan plan = job.plan(budget(), budgets().mapToInt(MemoryBudget::threads).sum());
      ClusterRun current = run();
      current.handle().follow(plan, nearestWorkers(plan));
      for (int bucket = 0; bucket < plan.buckets(); bucket++) {
        AcceptedAttempt merged = current.handle().awaitBucket(bucket);
        current
            .output()
            .accept(
                bucket, merged.attempt(), ((TaskResult.BucketMerged) merged.result()).written());
      }
      current.handle().awaitEnd();
      current.output().finish();
      return Mode.CLUSTER;
    } finally {
      close();
    }
  }

  @Override
  public Optional<RemoteWorkers> remoteWorkers() {
    return Optional.of(this);
  }

  @Override
  public synchronized void workOn(OpenedJob job, JobInput input) {
    close();
    subject = new Subject(job, input);
  }

  @Override
  public MemoryBudget budget() {
    return budgets().min(Comparator.comparingLong(MemoryBudget::workBytes)).orElseThrow();
  }

  @Override
  public ParallelLoop callers() {
    SortOptions options = subject().job.options();
    int slots =
        workers().stream()
            .mapToInt(worker -> worker.budgetFor(options).threads() * worker.tasksPerThread())
            .sum();
    return ParallelLoop.onNewThreads(Math.min(MAX_CALLS, slots));
  }

  @Override
  public Optional<ByteSource> unpack(Archive archive) {
    return RemoteArchive.of(archive, this);
  }

  @Override
  public void sortEarly(long from, long to) {
    run().handle().addShard(from, to);
  }

  @Override
  public long[] scan(Scan scan) {
    InputTask task = new InputTask.ScanInput(scan, subject().input.length());
    return ((TaskResult.Numbers) run().perform(task, nearestTo(scan.position())).result()).values();
  }

  @Override
  public int checksum(StoredFile file) {
    return file.share()
        .map(
            shared ->
                (int)
                    ((TaskResult.Numbers)
                            run().perform(new InputTask.Checksum(shared), null).result())
                        .values()[0])
        .orElseGet(
            () -> Part.checksumOf(file, subject().job.prefetcher(), subject().job.cancellation()));
  }

  @Override
  public Selected select(long from, long to) {
    AcceptedAttempt outcome =
        run().perform(new InputTask.SelectFirst(from, to), nearestTo((from + to) / 2));
    return new Selected(run().sentBy(outcome), ((TaskResult.RangesRead) outcome.result()).read());
  }

  @Override
  public RangeReader.Read merge(long[] boundaries) {
    ClusterOutput output = run().output();
    AcceptedAttempt outcome =
        run().perform(new InputTask.MergeRanges(boundaries, output.position()), null);
    TaskResult.RangesRead merged = (TaskResult.RangesRead) outcome.result();
    output.accept(0, outcome.attempt(), merged.written());
    output.finish();
    subject()
        .job
        .statistics()
        .mergedWhole(outcome.worker(), boundaries.length - 1, merged.read().totals());
    return merged.read();
  }

  @Override
  public synchronized void close() {
    if (run != null) {
      run.close();
      run = null;
    }
  }

  /** What the workers have done so far. It never waits. */
  public List<SortReport.Span> timeline() {
    Subject current = subject;
    return current == null ? List.of() : current.job.statistics().timeline();
  }

  synchronized ClusterRun run() {
    if (run == null) {
      workers();
      // Workers ignore a job that has ended, so each run needs another id.
      run =
          new ClusterRun(requireNonNull(node), name + "#" + ++runs, subject().job, subject().input);
    }
    return run;
  }

  boolean hasWorker(String worker) {
    return requireNonNull(node).knownWorkers().has(worker);
  }

  private Subject subject() {
    return requireNonNull(subject);
  }

  private Stream<MemoryBudget> budgets() {
    SortOptions options = subject().job.options();
    return workers().stream().map(worker -> worker.budgetFor(options));
  }

  private synchronized List<WorkerInfo> workers() {
    if (workers.isEmpty()) {
      findWorkers();
    }
    return workers;
  }

  private synchronized void findWorkers() {
    OpenedJob job = subject().job;
    Phase before = job.statistics().phase();
    job.starting();
    CoordinatorNode started = node != null ? node : nodes.apply(job);
    node = started;
    long polls = Duration.ofSeconds(started.recovery().waitTicks()).dividedBy(WORKER_POLL);
    List<WorkerInfo> ready = started.knownWorkers().usable();
    for (long poll = 0; ready.isEmpty(); poll++) {
      if (poll == polls) {
        throw started.recovery().noWorkers();
      }
      job.cancellation().sleep(WORKER_POLL);
      ready = started.knownWorkers().usable();
    }
    workers = ready;
    job.resume(before);
  }

  private Map<Integer, String> nearestWorkers(JobPlan plan) {
    Map<Integer, String> byShard = new HashMap<>();
    for (int shard = 0; shard < plan.shards(); shard++) {
      String nearest = nearestTo((plan.boundaries()[shard] + plan.boundaries()[shard + 1]) / 2);
      if (nearest != null) {
        byShard.put(shard, nearest);
      }
    }
    return byShard;
  }

  /** The worker that has decompressed the input at a position, if one has. */
  private @Nullable String nearestTo(long position) {
    JobInput input = subject().input;
    return position < input.length()
            && input.extentAt(position).place() instanceof RemoteArchive.Piece piece
        ? piece.holder()
        : null;
  }
}
