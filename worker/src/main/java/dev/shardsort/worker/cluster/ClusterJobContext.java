package dev.shardsort.worker.cluster;

import dev.shardsort.input.Spooler;
import dev.shardsort.job.JobResources;
import dev.shardsort.job.ShardProcessor;
import dev.shardsort.job.report.ResidentMemory;
import dev.shardsort.job.report.ResourceUsage;
import dev.shardsort.options.Settings;
import dev.shardsort.prefetch.Prefetcher;
import dev.shardsort.record.SortSpec;
import dev.shardsort.storage.PageStore;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.worker.BucketWriter;
import dev.shardsort.worker.InputTask;
import dev.shardsort.worker.JobContext;
import dev.shardsort.worker.JobSpec;
import dev.shardsort.worker.Task;
import dev.shardsort.worker.TaskResult;
import dev.shardsort.worker.data.DataService;
import dev.shardsort.worker.security.DataRoots;
import dev.shardsort.worker.wire.Rpc;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;

/** A worker JVM during one job. */
final class ClusterJobContext implements JobContext, DataService {
  private final String jobId;
  private final Peers peers;
  private final Runnable onClose;
  private final Executor pool;
  private final Cancellation ended = new Cancellation();
  private final Semaphore cores;
  private final PageStore store;
  private final ShardProcessor processor;
  private final UnpackedPieces pieces;
  private final Prefetcher prefetcher;
  private final RemoteInput input;
  private final BlockExchange exchange;
  private final BucketWriters outputs;
  private final InputTasks inputTasks;

  /** {@code pool} lends threads for transfers. */
  ClusterJobContext(
      JobSpec job,
      JobResources resources,
      Peers peers,
      DataRoots dataRoots,
      Executor pool,
      Runnable onClose) {
    SortSpec spec = SortSpec.of(job.options());
    SharedFiles files = new SharedFiles(dataRoots);
    this.jobId = job.id();
    this.peers = peers;
    this.onClose = onClose;
    this.pool = pool;
    this.cores = new Semaphore(resources.budget().threads(), /* fair= */ true);
    this.store = resources.newStore(job.options());
    this.processor = new ShardProcessor(spec, resources.budget(), store);
    Spooler spooler = new Spooler(spec, resources.budget(), store, ended, () -> {});
    this.prefetcher = new Prefetcher(resources.budget().transferBytes());
    this.pieces = new UnpackedPieces(files, spooler, prefetcher);
    this.input = new RemoteInput(peers, files, pieces, job.options().is(Settings.SHARED_STORAGE));
    this.exchange = new BlockExchange(peers, processor, store, pool);
    this.outputs = new BucketWriters(job, spec, peers, files, store, pool);
    this.inputTasks = new InputTasks(spooler, prefetcher, files, pieces, input, outputs);
  }

  @Override
  public ShardProcessor processor() {
    return processor;
  }

  @Override
  public ByteSource input(Task.SortShard task, Cancellation cancellation) {
    return prefetcher
        .open(input.upTo(task.to(), cancellation), task.from(), task.to())
        .expect(task.to() - task.from());
  }

  @Override
  public FetchedBlocks gather(Task.MergeBucket task, Cancellation cancellation) {
    pieces.clear();
    return exchange.gather(task, cancellation);
  }

  @Override
  public BucketWriter output(Task.MergeBucket task, long attempt, Cancellation cancellation) {
    return outputs.open(task.bucket(), task.offset(), attempt, cancellation);
  }

  @Override
  public <T> T onCore(Cancellation cancellation, Supplier<T> work) {
    cancellation.acquire(cores);
    try {
      return work.get();
    } finally {
      cores.release();
    }
  }

  @Override
  public TaskResult perform(InputTask task, long attempt, Cancellation cancellation) {
    return inputTasks.perform(task, attempt, cancellation);
  }

  @Override
  public ByteSource content(Rpc.Content content) {
    return content instanceof Rpc.Unpacked unpacked
        ? pieces.held(unpacked.piece())
        : exchange.joined(((Rpc.Blocks) content).blocks());
  }

  @Override
  public ResourceUsage usage() {
    return new ResourceUsage(store.spilledBytes(), exchange.wireBytes(), ResidentMemory.bytes());
  }

  @Override
  public List<String> warnings() {
    return peers.links().warnings();
  }

  @Override
  public void close() {
    onClose.run();
    ended.cancel();
    // A disk that hangs must not hold up the worker actor.
    pool.execute(store::close);
  }

  String jobId() {
    return jobId;
  }
}
