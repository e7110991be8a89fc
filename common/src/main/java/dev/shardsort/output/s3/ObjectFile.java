package dev.shardsort.output.s3;

import dev.shardsort.SortException;
import dev.shardsort.output.Destination;
import dev.shardsort.output.OwnerLink;
import dev.shardsort.output.PositionalFile;
import dev.shardsort.resources.JobResources;
import dev.shardsort.s3.MultipartUpload;
import dev.shardsort.s3.PartLayout;
import dev.shardsort.s3.S3Name;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.bytes.ForwardingSink;
import dev.shardsort.support.bytes.JoinedBytes;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.concurrent.Cleanup;
import java.io.IOException;
import java.util.NavigableMap;
import java.util.Optional;

/**
 * Output to an object in S3, as a multipart upload. An old object stays as it was until the commit.
 */
public final class ObjectFile extends PositionalFile {
  private final S3Name name;
  private final MultipartUpload upload;
  private final JobResources resources;
  private final Cleanup cleanup;
  private volatile PartLayout layout = PartLayout.UNKNOWN_SIZE;
  private volatile PartAssembler parts;
  private volatile boolean completed;

  /**
   * The upload, as workers are told of it. Each sends the chunks that lie wholly in its bucket, and
   * the owner puts together those on boundaries.
   */
  public record SharedUpload(String name, String uploadId, PartLayout layout)
      implements SharedTarget {
    @Override
    public ByteSink sinkAt(
        long start, OwnerLink owner, JobResources resources, Cancellation cancellation) {
      PartAssembler chunks =
          new PartAssembler(
              new MultipartUpload(owner.sharedObject(name), uploadId),
              layout,
              resources,
              cancellation);
      return new ForwardingSink(chunks.sinkAt(start)) {
        @Override
        public void finish() {
          chunks
              .finish()
              .forEach(
                  (position, rest) -> {
                    ByteSink sent = owner.sendAt(position);
                    rest.copyTo(sent);
                    sent.finish();
                  });
        }

        @Override
        public void close() {
          chunks.close();
        }
      };
    }
  }

  private ObjectFile(MultipartUpload upload, JobResources resources) {
    this.name = upload.name();
    this.upload = upload;
    this.resources = resources;
    this.parts = new PartAssembler(upload, layout, resources, resources.cancellation());
    this.cleanup = Cleanup.of(this::abort);
  }

  /** Begins the upload, so that an object that cannot be written costs no sort. */
  public static ObjectFile open(S3Name name, JobResources resources) {
    if (name.isPrefix()) {
      throw new Destination.InS3(name)
          .unwritable("it is a prefix; name an object, or use --output-dir");
    }
    try {
      return new ObjectFile(MultipartUpload.begin(name), resources);
    } catch (IOException e) {
      throw new Destination.InS3(name).unwritable(e);
    }
  }

  static SortException tooLarge(S3Name name) {
    return new Destination.InS3(name)
        .unwritable("it is too large for one object, which holds 5 TiB at most; use --output-dir");
  }

  @Override
  public void checkRoom(long bytes) {
    if (bytes > PartLayout.MAX_OBJECT_BYTES) {
      throw tooLarge(name);
    }
  }

  @Override
  public void begin(byte[] preamble, long mostBytes) {
    layout = PartLayout.forAtMost(mostBytes);
    parts = new PartAssembler(upload, layout, resources, resources.cancellation());
    sink().write(preamble);
  }

  @Override
  public ByteSink sinkAt(long start) {
    return parts.sinkAt(start);
  }

  @Override
  public String target() {
    return name.toString();
  }

  @Override
  public Optional<Shared> share() {
    return Optional.of(new Shared(this, null));
  }

  @Override
  public SharedTarget sharedTarget() {
    return new SharedUpload(target(), upload.id(), layout);
  }

  @Override
  public void fenceOtherWriters() {
    // A late worker can only send a whole part again, and none once the upload is complete.
  }

  @Override
  public void commit() {
    int last = layout.partAt(position());
    NavigableMap<Long, ByteSource> pieces = parts.finish();
    ByteSource rest = new JoinedBytes(pieces.values());
    if (rest.length() != position() - layout.start(last)
        || !pieces.headMap(layout.start(last)).isEmpty()) {
      throw new IllegalStateException("a part of the upload is not whole");
    }
    // If nothing has been sent, the size that is now known allows smaller parts.
    PartLayout restLayout = last == 0 ? PartLayout.forAtMost(position()) : layout;
    UploadQueue queue = new UploadQueue(name, restLayout, resources, resources.cancellation());
    for (int part = 0; restLayout.start(part) < rest.length() || last + part == 0; part++) {
      long end = Math.min(rest.length(), restLayout.start(part + 1));
      queue.send(() -> upload, last + part, rest.slice(restLayout.start(part), end), () -> {});
    }
    queue.awaitStored();
    cleanup.commit(this::complete);
  }

  @Override
  public void close() {
    // This stops the uploads that are under way, which could outlast the abort.
    resources.uploadStore().close();
    cleanup.close();
  }

  private void complete() {
    try {
      upload.complete(upload.storedParts(position()));
      completed = true;
    } catch (IOException e) {
      throw new Destination.InS3(name).unwritable(e);
    }
  }

  private void abort() {
    if (!completed) {
      upload.abort();
    }
  }
}
