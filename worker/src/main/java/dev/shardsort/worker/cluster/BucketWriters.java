package dev.shardsort.worker.cluster;

import dev.shardsort.compress.Compression;
import dev.shardsort.location.FileLocation;
import dev.shardsort.location.Location;
import dev.shardsort.location.S3Location;
import dev.shardsort.manifest.Part;
import dev.shardsort.output.BucketUploads;
import dev.shardsort.output.PartAssembler;
import dev.shardsort.output.PartFolder;
import dev.shardsort.output.PartFormat;
import dev.shardsort.output.PartSinks;
import dev.shardsort.output.PartWriter;
import dev.shardsort.output.Staging;
import dev.shardsort.record.SortSpec;
import dev.shardsort.s3.MultipartUpload;
import dev.shardsort.s3.PartLayout;
import dev.shardsort.storage.PageStore;
import dev.shardsort.storage.Tape;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.bytes.ByteWriter;
import dev.shardsort.support.bytes.ForwardingSink;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.worker.BucketWriter;
import dev.shardsort.worker.JobSpec;
import dev.shardsort.worker.TaskResult;
import dev.shardsort.worker.wire.Rpc;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongConsumer;
import java.util.function.LongFunction;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/** The ways in which a worker JVM's buckets reach the output of one job. */
final class BucketWriters {
  private static final Duration FIRST_POLL = Duration.ofMillis(10);
  private static final Duration LONGEST_POLL = Duration.ofMillis(160);

  private final JobSpec job;
  private final boolean keepsSizes;
  private final Peers peers;
  private final SharedFiles files;
  private final PageStore store;
  private final Executor senders;
  private volatile byte @Nullable [] header;

  BucketWriters(
      JobSpec job,
      SortSpec spec,
      Peers peers,
      SharedFiles files,
      PageStore store,
      Executor senders) {
    this.job = job;
    this.keepsSizes = spec.filter().keepsSizes();
    this.peers = peers;
    this.files = files;
    this.store = store;
    this.senders = senders;
  }

  /** {@code offset} is where the bucket starts if no earlier one changes its size. */
  BucketWriter open(int bucket, long offset, long attempt, Cancellation cancellation) {
    RemoteOutput remote = toCoordinator(attempt, cancellation);
    Staging shared = job.output().shared();
    if (job.options().writesParts()) {
      return inParts(bucket, attempt, remote, cancellation);
    }
    if (shared == null) {
      return counting(remote, length -> {});
    }
    LongFunction<ByteSink> target = sharedFile(shared, remote, cancellation);
    if (job.output().compression() == null && (keepsSizes || bucket == 0)) {
      return counting(
          target.apply(offset),
          length -> {
            if (!keepsSizes) {
              place(new Rpc.PlaceBucket(bucket, length, 0), cancellation);
            }
          });
    }
    return new HeldBucket(bucket, target, cancellation);
  }

  /** For what is not a bucket: the coordinator keeps it apart, by the attempt's number. */
  RemoteOutput toCoordinator(long attempt, Cancellation cancellation) {
    return new RemoteOutput(
        (position, bytes, length, stop) ->
            peers.writeToCoordinator(attempt, position, bytes, length, stop),
        senders,
        cancellation);
  }

  /** What takes a bucket that starts at some offset of the shared file or object. */
  private LongFunction<ByteSink> sharedFile(
      Staging shared, RemoteOutput boundaries, Cancellation cancellation) {
    Location location = files.output(shared.path());
    if (location instanceof FileLocation file) {
      return offset -> new SharedOutput(file.path(), offset, boundaries);
    }
    MultipartUpload upload = new MultipartUpload(((S3Location) location).name(), shared.uploadId());
    PartLayout layout = new RemoteUploadOwner(peers, cancellation).layout();
    return offset ->
        new SharedUpload(
            new PartAssembler(upload, layout, store, cancellation), offset, boundaries);
  }

  /** The sink is finished at the delivery, so that waiting for the network holds no core. */
  private static BucketWriter counting(ByteSink sink, LongConsumer onDelivery) {
    AtomicLong length = new AtomicLong();
    return BucketWriter.of(
        new ForwardingSink(sink.counted(length::addAndGet)) {
          @Override
          public void finish() {}
        },
        () -> {
          onDelivery.accept(length.get());
          sink.finish();
          return new TaskResult.Written(length.get(), List.of());
        });
  }

  private BucketWriter inParts(
      int bucket, long attempt, RemoteOutput remote, Cancellation cancellation) {
    PartSinks sinks = partSinks(bucket, remote, cancellation);
    PartWriter parts =
        new PartWriter(
            PartFormat.of(job.options(), header(cancellation)),
            "bucket-" + bucket + "-attempt-" + attempt,
            sinks);
    return BucketWriter.of(
        parts,
        () -> {
          sinks.finish();
          remote.finish();
          return new TaskResult.Written(
              parts.parts().stream().mapToLong(Part::bytes).sum(), parts.parts());
        });
  }

  /** Without a shared folder, the parts go to the coordinator one after another. */
  private PartSinks partSinks(int bucket, RemoteOutput remote, Cancellation cancellation) {
    Staging shared = job.output().shared();
    if (shared == null) {
      // The end of a part need not wait until all is sent.
      return name -> (bytes, offset, length) -> remote.write(bytes, offset, length);
    }
    Location location = files.output(shared.path());
    if (location instanceof FileLocation folder) {
      return name -> PartFolder.createFile(folder.path().resolve(name), folder.destination());
    }
    return new BucketUploads(
        new RemoteUploadOwner(peers, cancellation),
        ((S3Location) location).name(),
        bucket,
        job.options(),
        store,
        cancellation);
  }

  private byte[] header(Cancellation cancellation) {
    byte[] known = header;
    if (known == null) {
      known = new byte[job.output().headerBytes()];
      if (known.length > 0) {
        peers.readFromCoordinator(
            new Rpc.Read(new Rpc.Header(), 0, known.length),
            ByteBuffer.wrap(known)::put,
            cancellation);
      }
      header = known;
    }
    return known;
  }

  private long place(Rpc.PlaceBucket bucket, Cancellation cancellation) {
    long offset;
    for (Duration pause = FIRST_POLL;
        (offset = peers.askCoordinator(bucket, Long.class, cancellation))
            == Rpc.PlaceBucket.NOT_YET;
        pause = Collections.min(List.of(pause.multipliedBy(2), LONGEST_POLL))) {
      cancellation.sleep(pause);
    }
    return offset;
  }

  /** A bucket whose place depends on the sizes of the earlier ones. It waits on a tape. */
  private final class HeldBucket implements BucketWriter {
    private final int bucket;
    private final LongFunction<ByteSink> target;
    private final Cancellation cancellation;
    private final Tape tape = new Tape(store);
    private final CRC32C checksum = new CRC32C();
    private final ByteWriter stored;
    private final ByteSink records;

    HeldBucket(int bucket, LongFunction<ByteSink> target, Cancellation cancellation) {
      this.bucket = bucket;
      this.target = target;
      this.cancellation = cancellation;
      this.stored = tape.writer(cancellation);
      Compression compression = job.output().compression();
      this.records =
          compression == null
              ? stored
              : compression.compressing(
                  (bytes, offset, length) -> {
                    checksum.update(bytes, offset, length);
                    stored.write(bytes, offset, length);
                  });
    }

    @Override
    public ByteSink sink() {
      return records;
    }

    @Override
    public TaskResult.Written deliver() {
      stored.finish();
      long offset =
          place(
              new Rpc.PlaceBucket(bucket, tape.length(), (int) checksum.getValue()), cancellation);
      try (ByteSink output = cancellation.guard(target.apply(offset))) {
        tape.copyTo(output);
        output.finish();
      }
      return new TaskResult.Written(tape.length(), List.of());
    }

    @Override
    public void close() {
      tape.close();
    }
  }
}
