package dev.shardsort.coordinator.cluster;

import dev.shardsort.SortException;
import dev.shardsort.coordinator.scheduling.AcceptedAttempt;
import dev.shardsort.coordinator.scheduling.JobFolders;
import dev.shardsort.coordinator.scheduling.JobHandle;
import dev.shardsort.input.SharedFile;
import dev.shardsort.input.StoredFile;
import dev.shardsort.job.Job;
import dev.shardsort.job.plan.BucketPlan;
import dev.shardsort.options.Settings;
import dev.shardsort.options.Sizes;
import dev.shardsort.options.SortOptions;
import dev.shardsort.output.Output;
import dev.shardsort.record.format.BadRecordException;
import dev.shardsort.record.key.SystemLocale;
import dev.shardsort.storage.PageStore;
import dev.shardsort.storage.ScatteredBytes;
import dev.shardsort.storage.Tape;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.bytes.Extent;
import dev.shardsort.worker.InputTask;
import dev.shardsort.worker.JobSpec;
import dev.shardsort.worker.TaskResult;
import dev.shardsort.worker.data.DataService;
import dev.shardsort.worker.wire.Rpc;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * A job as the workers know it, under one id. It answers what they read, write and ask. Closing it
 * frees all that they hold.
 */
final class ClusterRun implements DataService, AutoCloseable {
  private final CoordinatorNode node;
  private final String id;
  private final Job job;
  private final PageStore receivingStore;

  /**
   * What each attempt has sent. It is kept apart, so that nothing of an abandoned attempt can reach
   * the result.
   */
  private final Map<Long, ScatteredBytes> received = new ConcurrentHashMap<>();

  private final JobHandle handle;

  ClusterRun(CoordinatorNode node, String id, Job job, JobFolders folders) {
    this.node = node;
    this.id = id;
    this.job = job;
    this.receivingStore = job.output().receivingStore().orElse(job.resources().store());
    JobSpec spec =
        new JobSpec(
            id,
            forWorkers(job.description().options()),
            job.description().findings(),
            job.description().passNumber());
    node.dataServices().put(id, this);
    this.handle =
        new JobHandle(
            spec,
            job,
            node.recovery(),
            folders,
            node.knownWorkers().beginJob(),
            node.coordinator());
  }

  JobHandle handle() {
    return handle;
  }

  /** Has the workers write the buckets, and gives the output what each has made and sent. */
  void write(BucketPlan buckets) {
    Output output = job.output();
    handle.write(
        buckets,
        output.remoteWriters(job.description().sharedStorage()),
        (fragment, attempt) -> output.accept(fragment, receivedFrom(attempt).take()));
    // A worker that was given up may wake later, with the output still open.
    if (job.statistics().retriedTasks() > 0) {
      output.fenceLateWriters();
    }
  }

  /** As {@link JobHandle#perform}, but it throws what went wrong. */
  AcceptedAttempt perform(InputTask task, @Nullable String nearest) {
    AcceptedAttempt outcome = handle.perform(task, nearest);
    if (outcome.result() instanceof TaskResult.BadRecord bad) {
      throw new BadRecordException(bad.place(), bad.problem());
    }
    if (outcome.result() instanceof TaskResult.Failed failed) {
      throw new SortException(failed.kind(), failed.message());
    }
    return outcome;
  }

  /** The bytes that an input task has sent. They stay after the run. */
  ByteSource sentBy(AcceptedAttempt outcome) {
    Tape sent = receivedFrom(outcome.attempt()).take().get(0L);
    return sent != null ? sent : ByteSource.of(new byte[0]);
  }

  /** What workers can call a file, if its name can be sent. */
  static Optional<SharedFile> share(ByteSource place) {
    return place instanceof StoredFile file ? file.share() : Optional.empty();
  }

  @Override
  public ByteSource content(Rpc.Content content) {
    ByteSource bytes =
        content instanceof Rpc.Preamble
            ? ByteSource.of(job.output().preamble())
            : job.input().sharedBytes().orElseThrow();
    return new ByteSource() {
      @Override
      public long length() {
        return bytes.length();
      }

      @Override
      public void read(long position, byte[] target, int offset, int length) {
        onOwnDisk(() -> bytes.read(position, target, offset, length));
      }
    };
  }

  @Override
  public void keep(long attempt, long position, byte[] bytes, int offset, int length) {
    onOwnDisk(() -> receivedFrom(attempt).write(position, bytes, offset, length));
  }

  @Override
  public Object answer(Rpc call) {
    if (call instanceof Rpc.LocateFolder locate) {
      return new Rpc.FolderPlace(node.knownFolders().nodeOf(locate.folder()));
    }
    if (call instanceof Rpc.AskOutput asked) {
      return job.output().answer(asked.call());
    }
    Extent extent =
        job.input().sharedBytes().orElseThrow().extentAt(((Rpc.LocateInput) call).position());
    Rpc.Place place =
        extent.place() instanceof RemoteArchive.Piece piece
            ? piece.place()
            : share(extent.place())
                .<Rpc.Place>map(Rpc.InFile::new)
                .orElseGet(Rpc.AtCoordinator::new);
    return new Rpc.InputPart(extent.start(), extent.length(), place, extent.offset());
  }

  @Override
  public void close() {
    handle.close();
    node.dataServices().remove(id);
    received.values().forEach(ScatteredBytes::close);
  }

  /** A percentage would mean another amount on each machine. */
  private static SortOptions forWorkers(SortOptions options) {
    return SystemLocale.resolveForCluster(options)
        .without(Settings.BUFFER_SIZE)
        .with(Settings.BUFFER_SIZE, Sizes.format(options.memoryBytes()));
  }

  private ScatteredBytes receivedFrom(long attempt) {
    return received.computeIfAbsent(
        attempt, same -> new ScatteredBytes(receivingStore, job.cancellation()));
  }

  /** Trouble with this node's disk must not be taken for the calling worker's. */
  private static void onOwnDisk(Runnable work) {
    try {
      work.run();
    } catch (SortException e) {
      throw e.kind() == SortException.Kind.STORAGE
          ? new SortException(
              SortException.Kind.OUTPUT, PageStore.onNode("the coordinator", e.getMessage()), e)
          : e;
    }
  }
}
