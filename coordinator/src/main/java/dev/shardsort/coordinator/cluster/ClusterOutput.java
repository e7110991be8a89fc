package dev.shardsort.coordinator.cluster;

import dev.shardsort.job.OpenedJob;
import dev.shardsort.options.Settings;
import dev.shardsort.output.BucketUploads;
import dev.shardsort.output.ObjectOutput;
import dev.shardsort.output.Output;
import dev.shardsort.output.PartStore;
import dev.shardsort.output.PartsOutput;
import dev.shardsort.output.Staging;
import dev.shardsort.s3.PartLayout;
import dev.shardsort.storage.Tape;
import dev.shardsort.support.bytes.JoinedBytes;
import dev.shardsort.worker.JobSpec;
import dev.shardsort.worker.TaskResult;
import java.util.NavigableMap;
import org.jspecify.annotations.Nullable;

/**
 * A job's output as cluster workers fill it: themselves where it is shared, else through the
 * coordinator.
 */
final class ClusterOutput implements AutoCloseable {
  private final OpenedJob job;
  private final Output.@Nullable Shared shared;
  private final JobSpec.OutputSpec spec;
  private final AttemptOutputs received;
  private final BucketPlaces places;
  private long end;

  ClusterOutput(OpenedJob job) {
    boolean sharedStorage = job.options().is(Settings.SHARED_STORAGE);
    this.job = job;
    this.shared = sharedStorage ? job.output().share().orElse(null) : null;
    if (job.output() instanceof PartsOutput parts) {
      Staging folder =
          parts
              .sharedFolder()
              .filter(any -> sharedStorage)
              .map(PartStore.Shared::staging)
              .orElse(null);
      this.spec = new JobSpec.OutputSpec(folder, null, parts.header().length);
    } else {
      this.spec =
          shared == null
              ? new JobSpec.OutputSpec(null, null, 0)
              : new JobSpec.OutputSpec(
                  shared.file().staging(), shared.compression().orElse(null), 0);
    }
    this.end = shared == null ? 0 : shared.file().position();
    this.places = new BucketPlaces(end);
    this.received =
        new AttemptOutputs(
            job.output() instanceof KeepingOutput keeping ? keeping.store() : job.store(),
            job.cancellation());
  }

  JobSpec.OutputSpec spec() {
    return spec;
  }

  AttemptOutputs received() {
    return received;
  }

  BucketPlaces places() {
    return places;
  }

  /** Where the next bucket starts in a shared file. */
  long position() {
    return end;
  }

  PartLayout uploadLayout() {
    return shared == null ? partUploads().layout() : ((ObjectOutput) shared.file()).layout();
  }

  BucketUploads.Owner partUploads() {
    return ((PartsOutput) job.output()).uploads().orElseThrow();
  }

  byte[] header() {
    return job.output() instanceof PartsOutput parts ? parts.header() : new byte[0];
  }

  /** Takes the next bucket, from the attempt that counts. */
  void accept(int bucket, long attempt, TaskResult.Written written) {
    job.beginOutput();
    NavigableMap<Long, Tape> tapes = received.take(attempt);
    if (spec.shared() == null
        && tapes.values().stream().mapToLong(Tape::length).sum() != written.bytes()) {
      throw new IllegalStateException("a bucket has not arrived whole");
    }
    end += written.bytes();
    if (!(job.output() instanceof PartsOutput parts)) {
      tapes.forEach(this::write);
    } else if (spec.shared() != null) {
      parts.add(bucket, written.parts());
    } else {
      parts.add(bucket, written.parts(), new JoinedBytes(tapes.values()));
      tapes.values().forEach(Tape::close);
    }
  }

  /** Says that every bucket has been accepted. */
  void finish() {
    if (shared != null) {
      shared.file().moveTo(end);
      // A worker that was given up may wake later, with the file still open.
      if (job.statistics().retriedTasks() > 0) {
        shared.file().fenceOtherWriters();
      }
    }
  }

  @Override
  public void close() {
    received.close();
  }

  private void write(long position, Tape tape) {
    if (job.output() instanceof KeepingOutput keeping) {
      keeping.adopt(tape);
      return;
    }
    try (tape) {
      tape.copyTo(shared == null ? job.output().sink() : shared.file().sinkAt(position));
    }
  }
}
