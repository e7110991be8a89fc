package dev.shardsort.output.s3;

import dev.shardsort.SortException;
import dev.shardsort.output.Destination;
import dev.shardsort.resources.JobResources;
import dev.shardsort.s3.MultipartUpload;
import dev.shardsort.s3.PartLayout;
import dev.shardsort.s3.S3Name;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.concurrent.Cancellation;
import java.io.IOException;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Sends parts of multipart uploads in the background, a bounded number at once. */
final class UploadQueue {
  private static final int MAX_UPLOADS = 16;

  /** Fewer large parts are sent at once, since each takes temporary space until it is stored. */
  private static final long MAX_SENDING_BYTES = 2L << 30;

  private final S3Name name;
  private final Executor threads;
  private final Cancellation cancellation;
  private final int slots;
  private final Semaphore free;
  private volatile @Nullable SortException failure;

  /** Messages call the output {@code name}. */
  UploadQueue(S3Name name, PartLayout layout, JobResources resources, Cancellation cancellation) {
    this.threads = resources.threads();
    this.name = name;
    this.cancellation = cancellation;
    this.slots = (int) Math.min(MAX_UPLOADS, MAX_SENDING_BYTES / layout.partBytes());
    this.free = new Semaphore(slots);
  }

  /**
   * Waits for a free slot. Unless it throws, {@code release} runs when the content is no longer
   * read.
   */
  void send(Supplier<MultipartUpload> upload, int number, ByteSource content, Runnable release) {
    cancellation.acquire(free);
    threads.execute(
        () -> {
          try {
            upload.get().upload(number, content);
          } catch (IOException e) {
            failure = new Destination.InS3(name).unwritable(e);
          } catch (RuntimeException | Error e) {
            failure = SortException.from(e);
          } finally {
            release.run();
            free.release();
          }
        });
  }

  /** Waits until all that was sent is stored. */
  void awaitStored() {
    for (int i = 0; i < slots; i++) {
      cancellation.acquire(free);
    }
    free.release(slots);
    checkNotFailed();
  }

  void checkNotFailed() {
    SortException cause = failure;
    if (cause != null) {
      throw cause;
    }
  }
}
