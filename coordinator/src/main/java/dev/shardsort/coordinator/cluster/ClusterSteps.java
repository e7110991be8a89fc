package dev.shardsort.coordinator.cluster;

import dev.shardsort.Mode;
import dev.shardsort.compress.Archive;
import dev.shardsort.input.InputSize;
import dev.shardsort.input.InputWorkers;
import dev.shardsort.input.RunIndex;
import dev.shardsort.input.Scan;
import dev.shardsort.input.StoredFile;
import dev.shardsort.job.Job;
import dev.shardsort.job.Steps;
import dev.shardsort.job.plan.BucketPlan;
import dev.shardsort.job.plan.Capacity;
import dev.shardsort.job.report.Phase;
import dev.shardsort.manifest.Part;
import dev.shardsort.memory.MemoryBudget;
import dev.shardsort.options.Setting;
import dev.shardsort.split.InputSplit;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.concurrent.ParallelLoop;
import dev.shardsort.worker.InputTask;
import dev.shardsort.worker.TaskResult;
import dev.shardsort.worker.WorkerInfo;
import java.time.Duration;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A job on a cluster's workers. They are not called on before there is work for them. */
final class ClusterSteps implements Steps, InputWorkers {
  private static final Duration WORKER_POLL = Duration.ofMillis(100);

  /** Each call holds a thread of the coordinator while it waits. */
  private static final int MAX_CALLS = 512;

  private final Job job;
  private final ClusterDriver driver;
  private @Nullable ClusterRun run;
  private List<WorkerInfo> workers = List.of();

  ClusterSteps(Job job, ClusterDriver driver) {
    this.job = job;
    this.driver = driver;
  }

  @Override
  public Optional<InputWorkers> inputWorkers() {
    return job.description().sharedStorage() ? Optional.of(this) : Optional.empty();
  }

  /** Workers may have come or gone while the input arrived. */
  @Override
  public synchronized void expect(InputSize rest, boolean isAll) {
    workers = List.of();
    job.progress().startCounting(Setting.nameOf(Phase.SORT), rest.bytes());
  }

  @Override
  public Capacity capacity() {
    List<MemoryBudget> budgets =
        workers().stream().map(worker -> worker.budgetFor(job.description().options())).toList();
    return new Capacity(
        Collections.min(budgets, Comparator.comparingLong(MemoryBudget::workBytes)),
        budgets.stream().mapToInt(MemoryBudget::threads).sum(),
        /* sortsWhileReading= */ true);
  }

  @Override
  public void sortShard(InputSplit split) {
    run().handle().addShard(split);
  }

  @Override
  public void awaitShards() {
    run().handle().awaitShards();
  }

  @Override
  public void write(BucketPlan buckets) {
    run().write(buckets);
  }

  @Override
  public Mode mode() {
    return Mode.CLUSTER;
  }

  @Override
  public ParallelLoop callers() {
    int slots =
        workers().stream()
            .mapToInt(
                worker ->
                    worker.budgetFor(job.description().options()).threads()
                        * worker.tasksPerThread())
            .sum();
    return new ParallelLoop(job.resources().threads(), Math.min(MAX_CALLS, slots));
  }

  @Override
  public int cores() {
    return workers().stream()
        .mapToInt(worker -> worker.budgetFor(job.description().options()).threads())
        .sum();
  }

  @Override
  public Optional<ByteSource> unpack(Archive archive) {
    return RemoteArchive.of(archive, this);
  }

  @Override
  public long[] scan(Scan scan) {
    return numbers(new InputTask.ScanInput(scan, bytes().length()), holderOf(scan.position()));
  }

  @Override
  public RunIndex index(long from, long to) {
    return ((TaskResult.RunIndexed)
            run().perform(new InputTask.IndexRun(from, to), holderOf((from + to) / 2)).result())
        .index();
  }

  @Override
  public long[] search(List<RunIndex.Search> searches) {
    return numbers(new InputTask.SearchRun(searches), holderOf(searches.get(0).from()));
  }

  @Override
  public int checksum(StoredFile file) {
    return file.share()
        .map(shared -> (int) numbers(new InputTask.Checksum(shared), shared.folder())[0])
        .orElseGet(() -> Part.checksumOf(file, job.resources().prefetcher(), job.cancellation()));
  }

  @Override
  public @Nullable String holderOf(long position) {
    return position < bytes().length()
            && bytes().extentAt(position).place() instanceof RemoteArchive.Piece piece
        ? piece.nearest()
        : bytes().ownerAt(position);
  }

  @Override
  public synchronized void close() {
    if (run != null) {
      run.close();
      run = null;
    }
  }

  synchronized ClusterRun run() {
    if (run == null) {
      workers();
      run = new ClusterRun(driver.node(job), driver.nextRunId(), job, driver.folders());
    }
    return run;
  }

  boolean hasWorker(String worker) {
    return driver.node(job).knownWorkers().has(worker);
  }

  private ByteSource bytes() {
    return job.input().sharedBytes().orElseThrow();
  }

  private long[] numbers(InputTask task, @Nullable String nearest) {
    return ((TaskResult.Numbers) run().perform(task, nearest).result()).values();
  }

  private synchronized List<WorkerInfo> workers() {
    if (workers.isEmpty()) {
      workers = job.starting(this::awaitWorkers);
    }
    return workers;
  }

  private List<WorkerInfo> awaitWorkers() {
    CoordinatorNode node = driver.node(job);
    long polls = Duration.ofSeconds(node.recovery().waitTicks()).dividedBy(WORKER_POLL);
    List<WorkerInfo> ready = node.knownWorkers().usable();
    for (long poll = 0; ready.isEmpty(); poll++) {
      if (poll == polls) {
        throw node.recovery().noWorkers();
      }
      job.cancellation().sleep(WORKER_POLL);
      ready = node.knownWorkers().usable();
    }
    return ready;
  }
}
