package dev.shardsort.io;

import java.util.ArrayList;
import java.nio.ByteBuffer;
import dev.shardsort.storage.ByteSink;
import dev.shardsort.storage.Cancellation;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.List;
import java.util.Queue;
import dev.shardsort.SortException;
/**
 * Writes buckets to one sink in turn. A bucket whose turn has not come holds a bounded amount and
 * then waits, so the earliest unfinished bucket must always have a thread.
 */
final class OrderedBuckets implements BucketOutput {
  private static final int CHUNK_BYTES = 1 << 18;
  private static final long CANCELLATION_POLL_MILLIS = 50;

  private final ByteSink sink;
  private final long holdBytes;
  private final Queue<ByteBuffer> spareChunks = new ConcurrentLinkedQueue<>();
  private volatile int turn;

  OrderedBuckets(ByteSink sink, long holdBytes) {
    this.sink = sink;
    this.holdBytes = holdBytes;
  }

  @Override
  public ByteSink bucket(int bucket, long offset, Cancellation cancellation) {
    return new Bucket(bucket, cancellation);
  }

  private synchronized void awaitTurn(int bucket, Cancellation cancellation) {
    try {
      while (turn != bucket) {
        cancellation.check();
        wait(CANCELLATION_POLL_MILLIS);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw SortException.from(e);
    }
  }

  private synchronized void passTurn(int bucket) {
    turn = bucket + 1;
    notifyAll();
  }

  private final class Bucket implements ByteSink {
    private final int number;
    private final Cancellation cancellation;
    private final List<ByteBuffer> held = new ArrayList<>();

    Bucket(int number, Cancellation cancellation) {
      this.number = number;
      this.cancellation = cancellation;
    }

    @Override
    public void write(byte[] bytes, int offset, int length) {
      if (turn != number && length <= CHUNK_BYTES && (held.size() + 1L) * CHUNK_BYTES <= holdBytes) {
        ByteBuffer spare = spareChunks.poll();
        ByteBuffer chunk = spare != null ? spare.clear() : ByteBuffer.allocate(CHUNK_BYTES);
        held.add(chunk.put(bytes, offset, length));
      } else {
        writeHeld();
        sink.write(bytes, offset, length);
      }
    }

    @Override
    public void finish() {
      writeHeld();
      passTurn(number);
    }

    private void writeHeld() {
      awaitTurn(number, cancellation);
      for (ByteBuffer chunk : held) {
        sink.write(chunk.array(), 0, chunk.position());
        spareChunks.add(chunk);
      }
      held.clear();
    }
  }
}
