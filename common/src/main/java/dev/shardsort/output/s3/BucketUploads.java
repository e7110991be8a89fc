package dev.shardsort.output.s3;

import dev.shardsort.output.Destination;
import dev.shardsort.output.OutputOwner;
import dev.shardsort.output.OwnerLink;
import dev.shardsort.output.parts.PartOptions;
import dev.shardsort.output.parts.PartSinks;
import dev.shardsort.output.parts.PartStore;
import dev.shardsort.resources.JobResources;
import dev.shardsort.s3.MultipartUpload;
import dev.shardsort.s3.PartLayout;
import dev.shardsort.s3.S3Name;
import dev.shardsort.storage.PageStore;
import dev.shardsort.storage.Tape;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.bytes.ByteWriter;
import dev.shardsort.support.concurrent.Cancellation;
import java.time.Duration;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Supplier;

/**
 * Uploads the parts of one bucket to their final names in S3, and leaves the uploads open for the
 * job's owner to complete. A name depends on how many parts the earlier buckets have, so bytes wait
 * on tapes until that is known.
 */
public final class BucketUploads implements PartSinks {
  /** Stands for a count or a number that is not yet known. */
  static final int UNKNOWN = -1;

  private static final Duration POLL = Duration.ofMillis(20);

  private final OutputOwner owner;
  private final S3Name prefix;
  private final int bucket;
  private final PartOptions options;
  private final PageStore store;
  private final Cancellation cancellation;
  private final PartLayout layout;
  private final UploadQueue queue;
  private final Queue<Chunk> waiting = new ConcurrentLinkedQueue<>();
  private int parts;
  private volatile int firstNumber = UNKNOWN;

  /**
   * Tells the owner how many parts a bucket has, and asks for the number of its first. Either may
   * be {@link #UNKNOWN}.
   */
  public record NumberParts(int bucket, int parts) implements OutputOwner.Call {}

  /** Asks for the id of the upload for the part that its writer calls {@code name}. */
  public record BeginPart(String name, int number) implements OutputOwner.Call {}

  /** The prefix, as workers are told of it. */
  public record SharedPrefix(String name, PartOptions options, PartLayout layout)
      implements PartStore.SharedStore {
    @Override
    public PartSinks bucket(
        int bucket, OwnerLink owner, JobResources resources, Cancellation cancellation) {
      return new BucketUploads(
          owner, owner.sharedObject(name), this, bucket, resources, cancellation);
    }
  }

  /** What S3 calls a part of a multipart upload. */
  private record Chunk(Supplier<MultipartUpload> upload, int number, Tape content) {}

  BucketUploads(
      OutputOwner owner,
      S3Name prefix,
      SharedPrefix parts,
      int bucket,
      JobResources resources,
      Cancellation cancellation) {
    this.owner = owner;
    this.prefix = prefix;
    this.bucket = bucket;
    this.options = parts.options;
    this.store = resources.uploadStore();
    this.cancellation = cancellation;
    this.layout = parts.layout;
    this.queue = new UploadQueue(prefix, layout, resources, cancellation);
  }

  @Override
  public ByteSink create(String name) {
    int index = parts++;
    // If this part is the only one, later buckets need not wait.
    sendWaiting(options.makesOnePartEach() ? 1 : UNKNOWN);
    return new ChunkWriter(
        () -> {
          int number = firstNumber + index;
          return new MultipartUpload(
              prefix.resolve(options.pathOf(name, number)),
              (String) owner.answer(new BeginPart(name, number)));
        });
  }

  @Override
  public void finish() {
    for (sendWaiting(parts); !waiting.isEmpty(); sendWaiting(parts)) {
      cancellation.sleep(POLL);
    }
    queue.awaitStored();
  }

  @Override
  public void close() {
    waiting.forEach(chunk -> chunk.content.close());
  }

  private void sendWaiting(int count) {
    if (firstNumber == UNKNOWN || count != UNKNOWN) {
      firstNumber = (Integer) owner.answer(new NumberParts(bucket, count));
    }
    for (Chunk next; firstNumber != UNKNOWN && (next = waiting.peek()) != null; waiting.remove()) {
      queue.checkNotFailed();
      queue.send(next.upload, next.number, next.content, next.content::close);
    }
  }

  /** Cuts one part into chunks. */
  private final class ChunkWriter implements ByteSink {
    private final Supplier<MultipartUpload> upload;
    private Tape tape = new Tape(store);
    private ByteWriter writer = tape.writer(cancellation);
    private int chunks;

    ChunkWriter(Supplier<MultipartUpload> upload) {
      this.upload = upload;
    }

    @Override
    public void write(byte[] bytes, int offset, int length) {
      if (layout.start(chunks) + writer.position() + length > layout.capacityBytes()) {
        throw new Destination.InS3(prefix)
            .unwritable("a part is too large for one object; use --part-size");
      }
      for (int done = 0; done < length; ) {
        int count = (int) Math.min(length - done, layout.partBytes() - writer.position());
        writer.write(bytes, offset + done, count);
        done += count;
        if (writer.position() == layout.partBytes()) {
          endChunk();
        }
      }
    }

    @Override
    public void finish() {
      if (writer.position() > 0 || chunks == 0) {
        endChunk();
      }
    }

    @Override
    public void close() {
      tape.close();
    }

    private void endChunk() {
      writer.finish();
      waiting.add(new Chunk(upload, chunks++, tape));
      tape = new Tape(store);
      writer = tape.writer(cancellation);
      sendWaiting(UNKNOWN);
    }
  }
}
