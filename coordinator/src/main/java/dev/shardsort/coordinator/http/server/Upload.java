package dev.shardsort.coordinator.http.server;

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
  private static final int READ_BYTES = 1 << 16;

  private final Tape tape;
  private final AtomicBoolean begun = new AtomicBoolean();
  private final CompletableFuture<Tape> arrived = new CompletableFuture<>();

  Upload(PageStore store) {
    this.tape = new Tape(store);
  }

  /** Spools the body. {@code counter} is told of every read, and may refuse it by throwing. */
  void receive(InputStream body, Cancellation cancellation, IntConsumer counter)
      throws IOException {
    ByteWriter spool = tape.writer(cancellation);
    byte[] buffer = new byte[READ_BYTES];
    for (int read; (read = body.read(buffer)) >= 0; ) {
      counter.accept(read);
      spool.write(buffer, 0, read);
    }
    spool.finish();
    arrived.complete(tape);
  }

  /** Claims the upload; false if another request has. */
  boolean begin() {
    return begun.compareAndSet(false, true);
  }

  Tape await(Cancellation cancellation) {
    return cancellation.await(arrived);
  }
}
