package dev.shardsort.output.single;

import dev.shardsort.memory.MemoryPool;
import dev.shardsort.resources.JobResources;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.concurrent.Cancellation;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;

/**
 * Writes buckets to one sink in turn. A bucket whose turn has not come holds what the reserve has
 * room for and then waits, so the earliest unfinished bucket must always have a thread.
 */
final class OrderedBuckets {
  private static final int CHUNK_BYTES = 1 << 18;

  private final ByteSink sink;
  private final MemoryPool.Reservation memory;
  private final long maxBytes;
  private final Queue<byte[]> spareChunks = new ConcurrentLinkedQueue<>();
  private volatile int turn;

  private record Chunk(byte[] bytes, int length) {}

  OrderedBuckets(ByteSink sink, JobResources resources) {
    this.sink = sink;
    this.memory =
        resources.memory().reserve("output that waits its turn", MemoryPool.Region.RESERVE);
    // Uploads may need the rest.
    this.maxBytes = resources.budget().reserveBytes() - resources.budget().transferBytes();
  }

  /** Unless it {@code holds} bytes, its first write waits. */
  ByteSink sink(int bucket, boolean holds, Cancellation cancellation) {
    return new Waiting(bucket, holds, cancellation);
  }

  void close() {
    spareChunks.clear();
    memory.close();
  }

  private byte @Nullable [] takeChunk() {
    byte[] spare = spareChunks.poll();
    return spare == null && memory.bytes() < maxBytes && memory.tryGrow(CHUNK_BYTES)
        ? new byte[CHUNK_BYTES]
        : spare;
  }

  private synchronized void passTurn(int bucket) {
    turn = bucket + 1;
    notifyAll();
  }

  private final class Waiting implements ByteSink {
    private final int number;
    private final boolean holds;
    private final Cancellation cancellation;
    private final List<Chunk> held = new ArrayList<>();

    Waiting(int number, boolean holds, Cancellation cancellation) {
      this.holds = holds;
      this.number = number;
      this.cancellation = cancellation;
    }

    @Override
    public void write(byte[] bytes, int offset, int length) {
      byte[] copy = holds && turn != number && length <= CHUNK_BYTES ? takeChunk() : null;
      if (copy != null) {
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
      cancellation.awaitOn(OrderedBuckets.this, () -> turn == number);
      for (Chunk chunk : held) {
        sink.write(chunk.bytes, 0, chunk.length);
        spareChunks.add(chunk.bytes);
      }
      held.clear();
    }
  }
}
