package dev.shardsort.objects;

import dev.shardsort.Codec;
import dev.shardsort.algorithm.BaselineSorting;
import dev.shardsort.algorithm.baseline.BatchSort;
import dev.shardsort.algorithm.run.RunWriter;
import dev.shardsort.algorithm.run.SortedRun;
import dev.shardsort.record.RecordBatch;
import dev.shardsort.record.RecordLimits;
import dev.shardsort.record.key.KeyBuffer;
import dev.shardsort.resources.JobResources;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * One shard of objects. The calling thread encodes them, and any thread then sorts them. It serves
 * shard after shard.
 *
 * @param <T> the type of the objects
 */
final class ObjectBatch<T> {
  /** So many objects are compared while they are in cache. */
  private static final int MAX_OBJECTS = 1 << 15;

  private static final int MAX_KEYED = 1 << 17;
  private static final int FIRST_CAPACITY = 1 << 8;

  private final ObjectOrder<T, ?> order;
  private final Codec<T> codec;
  private final JobResources resources;
  private final int maxCount;
  private final KeyBuffer bodies = new KeyBuffer();
  private final KeyBytes key = new KeyBytes(bodies);
  private final RecordOutput record;
  private final List<T> objects = new ArrayList<>();
  private final BatchSort baseline;
  private int[] bounds = new int[FIRST_CAPACITY + 1];
  private int[] keyLengths = new int[FIRST_CAPACITY];
  private int count;
  private int longest;

  ObjectBatch(ObjectOrder<T, ?> order, Codec<T> codec, JobResources resources) {
    this.order = order;
    this.codec = codec;
    this.resources = resources;
    this.maxCount =
        Math.min(
            order.comparesObjects() ? MAX_OBJECTS : MAX_KEYED,
            BaselineSorting.maxRecords(resources.budget()));
    this.record =
        new RecordOutput(
            bodies, RecordLimits.maxRecordBytes(resources.budget(), ObjectOrder.ORDERING));
    this.baseline = order.baseline(objects);
  }

  /**
   * What objects are taken to need on the heap, where headers and references make them larger than
   * their records.
   */
  static long heapBytes(long count, long recordBytes) {
    return 64 * count + 4 * recordBytes;
  }

  void add(T object) {
    if (count == keyLengths.length) {
      bounds = Arrays.copyOf(bounds, 2 * count + 1);
      keyLengths = Arrays.copyOf(keyLengths, 2 * count);
    }
    record.startRecord();
    order.writeKey(object, key);
    key.endKey();
    keyLengths[count] = bodies.length() - bounds[count];
    try {
      codec.write(object, record);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    record.endRecord();
    longest = Math.max(longest, bodies.length() - bounds[count]);
    bounds[++count] = bodies.length();
    if (order.comparesObjects()) {
      objects.add(object);
    }
  }

  /**
   * Its records and objects may take half of a task's memory. The rest is for growing and for the
   * index.
   */
  boolean isFull() {
    long held = bodies.length() + (order.comparesObjects() ? heapBytes(count, bodies.length()) : 0);
    return count >= maxCount || held >= resources.budget().workBytes() / 2;
  }

  int count() {
    return count;
  }

  /** The size of the largest key and record that it has ever held. */
  int longest() {
    return longest;
  }

  long recordBytes() {
    return bodies.length() - Arrays.stream(keyLengths, 0, count).asLongStream().sum();
  }

  /** Step 1. It is empty afterwards. */
  SortedRun sort() {
    RecordBatch batch =
        new RecordBatch(
            ObjectOrder.ORDERING,
            bodies.bytes(),
            bounds,
            keyLengths,
            null,
            count,
            /* asCopies= */ false);
    int[] sorted = new int[count];
    baseline.sort(batch, sorted);
    objects.clear();
    RunWriter run =
        new RunWriter(ObjectOrder.ORDERING, resources.store(), resources.cancellation());
    run.addAll(batch, sorted, count);
    bodies.truncate(0);
    count = 0;
    return run.finish();
  }
}
