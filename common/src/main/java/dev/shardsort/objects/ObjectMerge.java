package dev.shardsort.objects;

import dev.shardsort.ProgressListener;
import dev.shardsort.memory.MemoryPool;
import dev.shardsort.options.SortOptions;
import dev.shardsort.resources.JobResources;
import dev.shardsort.support.concurrent.ParallelLoop;
import dev.shardsort.support.concurrent.SharedTask;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Step 5 for objects, as far as they are asked for. Each thread has a bucket, and merges one chunk
 * of it ahead. Chunks start small and grow with what has been taken. Closing frees the whole sort.
 *
 * @param <T> the type of the objects
 */
final class ObjectMerge<T> implements AutoCloseable {
  private static final long FIRST_CHUNK_BYTES = 1 << 16;

  /** More objects than this would outlive the young generation. */
  private static final long MAX_CHUNK_BYTES = 16 << 20;

  private final ObjectOrder<T, ?> order;
  private final ObjectShards.Sorted shards;
  private final JobResources resources;
  private final ParallelLoop threads;
  private final ProgressListener listener;
  private final long maxChunkBytes;
  private final Deque<Bucket<T>> open = new ArrayDeque<>();
  private @Nullable ObjectBuckets<?> buckets;
  private long count;
  private long bytes;

  private record Chunk<T>(List<T> objects, long bytes, boolean isLast) {}

  private record Bucket<T>(ObjectOrder.Merged<T> rest, SharedTask<Chunk<T>> ahead) {}

  ObjectMerge(
      ObjectOrder<T, ?> order,
      ObjectShards.Sorted shards,
      SortOptions options,
      JobResources resources,
      ProgressListener listener) {
    this.order = order;
    this.shards = shards;
    this.resources = resources;
    this.threads = resources.cores();
    this.listener = listener;
    long share = resources.budget().reserveBytes() / (threads.threads() + 1);
    this.maxChunkBytes =
        threads.threads() == 1 ? FIRST_CHUNK_BYTES : Math.min(MAX_CHUNK_BYTES, share);
    resources
        .memory()
        .reserve("merged objects", MemoryPool.Region.RESERVE)
        .grow((threads.threads() + 1) * maxChunkBytes);
    this.buckets =
        new ObjectBuckets<>(order, shards, options, resources.budget(), maxChunkBytes * 3 / 4);
  }

  /** Whether all objects have been given out. */
  boolean hasEnded() {
    return count == shards.count();
  }

  /** The next objects, of which there may be none yet. */
  synchronized List<T> next() {
    if (buckets == null) {
      throw new IllegalStateException("the stream has been closed");
    }
    resources.cancellation().check();
    while (open.size() < threads.threads() && buckets.hasNext()) {
      open.add(start(order.merge(buckets.next())));
    }
    // While a helper has the first bucket, this thread takes a later one.
    if (!open.element().ahead.tryRun()) {
      open.getLast().ahead.tryRun();
    }
    Chunk<T> chunk = open.element().ahead.join();
    Bucket<T> first = open.remove();
    count += chunk.objects.size();
    bytes += chunk.bytes;
    if (!chunk.isLast) {
      open.addFirst(start(first.rest));
    } else if (buckets.hasNext() && threads.threads() > 1) {
      open.add(start(order.merge(buckets.next())));
    }
    listener.onProgress("merge", bytes, shards.bytes());
    return chunk.objects;
  }

  @Override
  public void close() {
    resources.cancellation().cancel();
    synchronized (this) {
      open.forEach(bucket -> bucket.ahead.abandon());
      open.clear();
      buckets = null;
      resources.close();
    }
  }

  private Bucket<T> start(ObjectOrder.Merged<T> rest) {
    long chunkBytes =
        Math.min(maxChunkBytes, FIRST_CHUNK_BYTES + ObjectBatch.heapBytes(count, bytes));
    SharedTask<Chunk<T>> ahead = new SharedTask<>(() -> merge(rest, chunkBytes));
    if (threads.threads() > 1) {
      ahead.offerTo(threads.executor());
    }
    return new Bucket<>(rest, ahead);
  }

  private static <T> Chunk<T> merge(ObjectOrder.Merged<T> rest, long chunkBytes) {
    List<T> objects = new ArrayList<>();
    long recordBytes = 0;
    while (ObjectBatch.heapBytes(objects.size(), recordBytes) < chunkBytes) {
      if (!rest.next()) {
        return new Chunk<>(objects, recordBytes, /* isLast= */ true);
      }
      recordBytes += rest.record().recordLength();
      objects.add(rest.object());
    }
    return new Chunk<>(objects, recordBytes, /* isLast= */ false);
  }
}
