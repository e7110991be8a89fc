package dev.shardsort.coordinator.http.server;

import dev.shardsort.input.Source;
import dev.shardsort.storage.PageStore;
import dev.shardsort.storage.Tape;
import dev.shardsort.support.bytes.ByteWriter;
import dev.shardsort.support.concurrent.Cancellation;
import java.io.IOException;
import java.io.InputStream;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.IntConsumer;

/**
 * An input that a client will send. The request's thread copies the body to a tape of its own, so a
 * client that stalls holds up nobody but itself.
 */
final class Upload {
  /** A smaller upload is over before a head start would gain anything. */
  private static final long LARGE_BYTES = 8 << 20;

  private final Tape tape;
  private final AtomicBoolean begun = new AtomicBoolean();
  private final CompletableFuture<Tape> arrived = new CompletableFuture<>();

  private final CompletableFuture<Boolean> large = new CompletableFuture<>();

  Upload(PageStore store) {
    this.tape = new Tape(store);
  }

  /** Spools the body. {@code counter} is told of every read, and may refuse it by throwing. */
  void receive(InputStream body, Cancellation cancellation, IntConsumer counter)
      throws IOException {
    ByteWriter spool = tape.writer(cancellation);
    byte[] page = new byte[PageStore.PAGE_BYTES];
    int filled = 0;
    for (int read; (read = body.read(page, filled, page.length - filled)) >= 0; ) {
      counter.accept(read);
      filled += read;
      if (filled == page.length) {
        spool.write(page);
        filled = 0;
      }
      if (tape.length() >= LARGE_BYTES) {
        large.complete(true);
      }
    }
    spool.write(page, 0, filled);
    spool.finish();
    arrived.complete(tape);
    large.complete(false);
  }

  /** Claims the upload; false if another request has. */
  boolean begin() {
    return begun.compareAndSet(false, true);
  }

  Tape await(Cancellation cancellation) {
    return cancellation.await(arrived);
  }

  /** Waits until much has come, and then returns true, or all of a small upload. */
  boolean awaitLarge(Cancellation cancellation) {
    return cancellation.await(large);
  }

  /** See {@link ArrivingUpload}. */
  Source whileArriving(String name, CompletableFuture<?> whole, Cancellation cancellation) {
    return new ArrivingUpload(name, tape, whole, cancellation);
  }
}
