package dev.shardsort.worker.cluster;

import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.worker.wire.Rpc;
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
  private byte[] filling = new byte[0];
  private int filled;

  /** Gives its buffer back when it has been sent. */
  private CompletableFuture<byte[]> sending = CompletableFuture.completedFuture(filling);

  private long position;

  /** Returns when it has kept the first {@code length} bytes. */
  @FunctionalInterface
  interface Receiver {
    void keep(long position, byte[] bytes, int length, Cancellation cancellation);
  }

  RemoteOutput(Receiver coordinator, long position, Executor senders, Cancellation cancellation) {
    this.position = position;
    this.coordinator = coordinator;
    this.senders = senders;
    this.cancellation = cancellation;
  }

  @Override
  public void write(byte[] bytes, int offset, int length) {
    for (int done = 0; done < length; ) {
      if (filling.length == 0) {
        filling = new byte[CHUNK_BYTES];
      }
      int count = Math.min(length - done, CHUNK_BYTES - filled);
      System.arraycopy(bytes, offset + done, filling, filled, count);
      filled += count;
      done += count;
      if (filled == CHUNK_BYTES) {
        send();
      }
    }
  }

  @Override
  public void finish() {
    send();
    cancellation.await(sending);
  }

  private void send() {
    byte[] full = filling;
    long start = position;
    int length = filled;
    if (length > 0) {
      position += length;
      filled = 0;
      filling = cancellation.await(sending);
      sending =
          CompletableFuture.supplyAsync(
              () -> {
                coordinator.keep(start, full, length, cancellation);
                return full;
              },
              senders);
    }
  }
}
