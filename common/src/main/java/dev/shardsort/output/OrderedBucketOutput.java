package dev.shardsort.output;

import dev.shardsort.SortException;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.concurrent.Cancellation;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/**
 * Writes buckets to one sink in turn. A bucket whose turn has not come holds a bounded amount and
 * then waits, so the earliest unfinished bucket must always have a thread.
 */
final class OrderedBucketOutput implements BucketOutput {
  private static final int CHUNK_BYTES = 1 << 18;
  private static final long CANCELLATION_POLL_MILLIS = 50;

  private final ByteSink sink;
  private final long holdBytes;
  private final Queue<byte[]> spareChunks = new ConcurrentLinkedQueue<>();
  private volatile int turn;

  private record Chunk(byte[] bytes, int length) {}

  OrderedBucketOutput(ByteSink sink, long holdBytes) {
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
    private final List<Chunk> held = new ArrayList<>();

    Bucket(int number, Cancellation cancellation) {
      this.number = number;
      this.cancellation = cancellation;
    }

    @Override
    public void write(byte[] bytes, int offset, int length) {
      if (turn != number
          && length <= CHUNK_BYTES
          && (held.size() + 1L) * CHUNK_BYTES <= holdBytes) {
        byte[] spare = spareChunks.poll();
        byte[] copy = spare != null ? spare : new byte[CHUNK_BYTES];
        System.arraycopy(bytes, offset, copy, 0, length);
        held.add(new Chunk(copy, length));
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
      for (Chunk chunk : held) {
        sink.write(chunk.bytes, 0, chunk.length);
        spareChunks.add(chunk.bytes);
      }
      held.clear();
    }
  }
}
