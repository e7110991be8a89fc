package dev.shardsort.worker.cluster;

import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.worker.wire.Rpc;
import java.util.concurrent.CompletableFuture;

/**
 * Sends what one attempt writes to the coordinator. One chunk is under way while the next is
 * filled.
 */
final class RemoteOutput implements ByteSink {
  /** Whole pages, which the coordinator can keep without another copy. */
  private static final int CHUNK_BYTES =
      Rpc.CHUNK_BYTES / ByteSource.COPY_BYTES * ByteSource.COPY_BYTES;

  private final AttemptLink link;

  private byte[] filling = new byte[0];
  private int filled;

  /** Gives its buffer back when it has been sent. */
  private CompletableFuture<byte[]> sending = CompletableFuture.completedFuture(filling);

  private long position;

  RemoteOutput(AttemptLink link, long position) {
    this.link = link;
    this.position = position;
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
    link.cancellation().await(sending);
  }

  private void send() {
    byte[] full = filling;
    long start = position;
    int length = filled;
    if (length > 0) {
      position += length;
      filled = 0;
      filling = link.cancellation().await(sending);
      sending =
          CompletableFuture.supplyAsync(
              () -> {
                link.peers()
                    .writeToCoordinator(link.attempt(), start, full, length, link.cancellation());
                return full;
              },
              link.senders());
    }
  }
}
