package dev.shardsort.coordinator.http.server;

import dev.shardsort.coordinator.state.Spool;
import dev.shardsort.storage.PageStore;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.concurrent.Cancellation;
import java.io.IOException;
import java.io.InputStream;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.IntConsumer;

/**
 * An input that a client will send. The request's thread copies the body to a spool of its own, so
 * a client that stalls holds up nobody but itself.
 */
final class Upload {
  /** A smaller upload is over before an early start would gain anything. */
  private static final long LARGE_BYTES = 8 << 20;

  private final Spool spool;
  private final AtomicBoolean begun = new AtomicBoolean();
  private final CompletableFuture<Boolean> large = new CompletableFuture<>();
  private final CompletableFuture<ByteSource> arrived = new CompletableFuture<>();

  Upload(Spool spool) {
    this.spool = spool;
  }

  /** Claims the upload; false if another request has. */
  boolean begin() {
    return begun.compareAndSet(false, true);
  }

  /**
   * Spools the body, and returns its size. {@code counter} is told of every read, and may refuse it
   * by throwing.
   */
  long receive(InputStream body, Cancellation cancellation, IntConsumer counter)
      throws IOException {
    byte[] page = new byte[PageStore.PAGE_BYTES];
    int filled = 0;
    for (int read; (read = body.read(page, filled, page.length - filled)) >= 0; ) {
      cancellation.check();
      counter.accept(read);
      filled += read;
      if (filled == page.length) {
        spool.write(page, 0, filled);
        filled = 0;
        if (spool.length() >= LARGE_BYTES) {
          large.complete(true);
        }
      }
    }
    spool.write(page, 0, filled);
    spool.finish();
    return spool.length();
  }

  /** Lets the job have it. */
  void complete() {
    begun.set(true);
    arrived.complete(spool);
    large.complete(false);
  }

  CompletableFuture<?> arrived() {
    return arrived;
  }

  /** Waits until much has come, and then returns true, or all of a small upload. */
  boolean awaitLarge(Cancellation cancellation) {
    return cancellation.await(large);
  }

  /** It grows while the upload arrives. */
  ByteSource bytes() {
    return spool;
  }

  void free() {
    spool.close();
  }
}
