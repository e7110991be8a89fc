package dev.shardsort.worker.cluster;

import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.worker.wire.Rpc;
import java.nio.ByteBuffer;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;

/**
 * Sends what one attempt writes to the coordinator. One chunk is under way while the next is
 * filled.
 */
final class RemoteOutput implements ByteSink {
  /** Whole pages, which the coordinator can keep without another copy. */
  private static final int CHUNK_BYTES =
      Rpc.CHUNK_BYTES / ByteSource.COPY_BYTES * ByteSource.COPY_BYTES;

  private final Receiver coordinator;
  private final Executor senders;
  private final Cancellation cancellation;
  private ByteBuffer filling = ByteBuffer.allocate(0);

  /** Gives its buffer back when it has been sent. */
  private CompletableFuture<ByteBuffer> sending = CompletableFuture.completedFuture(filling);

  private long position;

  /** Returns when it has kept the first {@code length} bytes. */
  @FunctionalInterface
  interface Receiver {
    void keep(long position, byte[] bytes, int length, Cancellation cancellation);
  }

  RemoteOutput(Receiver coordinator, Executor senders, Cancellation cancellation) {
    this.coordinator = coordinator;
    this.senders = senders;
    this.cancellation = cancellation.child();
  }

  /** Leaves out bytes that reach the output another way. */
  void skip(long length) {
    send();
    position += length;
  }

  @Override
  public void write(byte[] bytes, int offset, int length) {
    for (int done = 0; done < length; ) {
      if (filling.capacity() == 0) {
        filling = ByteBuffer.allocate(CHUNK_BYTES);
      }
      int count = Math.min(length - done, filling.remaining());
      filling.put(bytes, offset + done, count);
      done += count;
      if (!filling.hasRemaining()) {
        send();
      }
    }
  }

  @Override
  public void finish() {
    send();
    cancellation.await(sending);
  }

  @Override
  public void close() {
    cancellation.cancel();
  }

  private void send() {
    ByteBuffer full = filling;
    long start = position;
    if (full.position() > 0) {
      position += full.position();
      filling = cancellation.await(sending);
      sending =
          CompletableFuture.supplyAsync(
              () -> {
                coordinator.keep(start, full.array(), full.position(), cancellation);
                return full.clear();
              },
              senders);
    }
  }
}
