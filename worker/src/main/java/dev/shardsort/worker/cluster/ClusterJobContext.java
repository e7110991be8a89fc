package dev.shardsort.worker.cluster;

import static java.util.Objects.requireNonNull;

import dev.shardsort.folders.StagedOutputs;
import dev.shardsort.input.RunIndex;
import dev.shardsort.input.Spooler;
import dev.shardsort.input.flat.RunReader;
import dev.shardsort.job.ShardProcessor;
import dev.shardsort.job.plan.JobDescription;
import dev.shardsort.job.report.Phase;
import dev.shardsort.job.report.ResidentMemory;
import dev.shardsort.job.report.ResourceUsage;
import dev.shardsort.manifest.Part;
import dev.shardsort.output.OwnerLink;
import dev.shardsort.output.RecordWriter;
import dev.shardsort.record.SortSpec;
import dev.shardsort.resources.JobResources;
import dev.shardsort.resources.NodeResources;
import dev.shardsort.split.InputBytes;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.worker.ArchivePiece;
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
import org.jspecify.annotations.Nullable;

/** A worker JVM during one job. */
final class ClusterJobContext implements JobContext, DataService {
  /** The coordinator looks at how each input ends, which this saves it a task for. */
  private static final int TAIL_BYTES = 1 << 13;

  private final SortSpec spec;
  private final @Nullable StagedOutputs outputs;
  private final Peers peers;
  private final Runnable onClose;
  private final Executor pool;
  private final Cancellation ended = new Cancellation();
  private final Semaphore cores;
  private final JobResources resources;
  private final SharedFiles files;
  private final ShardProcessor processor;
  private final UnpackedPieces pieces;

  private final RemoteInput input;
  private final BlockExchange exchange;

  /** {@code pool} lends a thread to free its files. */
  ClusterJobContext(
      JobSpec job,
      NodeResources node,
      Peers peers,
      DataRoots dataRoots,
      @Nullable FolderService folder,
      Executor pool,
      Runnable onClose) {
    JobDescription description = JobDescription.of(job.options(), job.findings(), job.passNumber());
    this.resources = node.openJob(job.options(), ended);
    this.files = new SharedFiles(dataRoots, folder == null ? null : folder.folder(), peers, ended);
    this.outputs = folder == null ? null : folder.outputs();

    this.peers = peers;
    this.onClose = onClose;
    this.pool = pool;
    this.cores = new Semaphore(resources.fullBudget().threads(), /* fair= */ true);
    this.processor = new ShardProcessor(description, resources);
    this.pieces = new UnpackedPieces(files, new Spooler(description.spec(), resources));
    this.input = new RemoteInput(peers, files, pieces, description.sharedStorage());
    this.exchange = new BlockExchange(peers, processor, resources.store(), resources.threads());
    this.spec = description.spec();
  }

  @Override
  public ShardProcessor processor() {
    return processor;
  }

  @Override
  public InputBytes input(Cancellation cancellation) {
    return (from, to) ->
        resources.prefetcher().open(input.upTo(to, cancellation), from, to).expect(to - from);
  }

  @Override
  public FetchedBlocks gather(Task.MergeBucket task, Cancellation cancellation) {
    pieces.clear();
    return exchange.gather(task, cancellation);
  }

  @Override
  public RecordWriter writer(Task.MergeBucket task, long attempt, Cancellation cancellation) {
    return requireNonNull(task.writers())
        .open(task.bucket(), link(attempt, cancellation), resources, cancellation);
  }

  @Override
  public <T> T onCore(Phase step, Cancellation cancellation, Supplier<T> work) {
    cancellation.acquire(cores);
    try {
      return step == Phase.SORT || step == Phase.MERGE
          ? resources.withWorkMemory(cancellation, work)
          : work.get();
    } finally {
      cores.release();
    }
  }

  @Override
  public TaskResult perform(InputTask task, long attempt, Cancellation cancellation) {
    if (task instanceof InputTask.Unpack unpack) {
      return unpack(unpack.piece());
    }
    if (task instanceof InputTask.Checksum checksum) {
      int sum = Part.checksumOf(files.open(checksum.file()), resources.prefetcher(), cancellation);
      return new TaskResult.Numbers(new long[] {sum});
    }
    if (task instanceof InputTask.IndexRun range) {
      return new TaskResult.RunIndexed(
          new RunReader(spec, input.upTo(range.to(), cancellation), resources, cancellation)
              .index(range.from(), range.to()));
    }
    if (task instanceof InputTask.SearchRun run) {
      long end = run.searches().stream().mapToLong(RunIndex.Search::to).max().orElseThrow();
      return new TaskResult.Numbers(
          new RunReader(spec, input.upTo(end, cancellation), resources, cancellation)
              .search(run.searches()));
    }
    if (task instanceof InputTask.ScanInput scan) {
      ByteSource bytes = input.upTo(scan.inputBytes(), cancellation);
      return new TaskResult.Numbers(scan.scan().run(spec.format(), bytes, resources.prefetcher()));
    }
    return send((InputTask.SendUnpacked) task, link(attempt, cancellation).sendAt(0));
  }

  @Override
  public ByteSource content(Rpc.Content content) {
    return content instanceof Rpc.Unpacked unpacked
        ? pieces.held(unpacked.piece())
        : exchange.joined(((Rpc.Blocks) content).blocks());
  }

  @Override
  public ResourceUsage usage() {
    return new ResourceUsage(
        resources.spilledBytes(),
        exchange.wireBytes() + files.fetchedBytes(),
        ResidentMemory.bytes());
  }

  @Override
  public List<String> warnings() {
    return peers.links().warnings();
  }

  @Override
  public void close() {
    onClose.run();
    ended.cancel();
    // Other jobs need the memory now, but a disk that hangs must not hold up the worker actor.
    resources.releaseMemory();
    pool.execute(resources::close);
  }

  private TaskResult unpack(ArchivePiece piece) {
    ByteSource content = pieces.of(piece);
    byte[] tail = content.toArray(Math.max(0, content.length() - TAIL_BYTES), content.length());
    return new TaskResult.PieceUnpacked(content.length(), tail);
  }

  private TaskResult send(InputTask.SendUnpacked task, ByteSink out) {
    pieces.of(task.piece()).copyTo(task.from(), task.to(), out);
    out.finish();
    return new TaskResult.Numbers(new long[0]);
  }

  private OwnerLink link(long attempt, Cancellation cancellation) {
    return new AttemptLink(attempt, peers, files, outputs, resources.threads(), cancellation);
  }
}
