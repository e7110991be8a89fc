package dev.shardsort.objects;

import static java.util.Objects.requireNonNull;

import dev.shardsort.Codec;
import dev.shardsort.ProgressListener;
import dev.shardsort.SortKey;
import dev.shardsort.memory.MemoryBudget;
import dev.shardsort.options.Setting;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.resources.JobResources;
import dev.shardsort.resources.NodeResources;
import dev.shardsort.support.concurrent.Cancellation;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One sort of objects, from the caller's iterator to a lazy stream.
 *
 * @param executor helps the calling thread, unless the mode is sequential
 */
public record ObjectSorter(
    SortOptions options,
    @Nullable Executor executor,
    Cancellation cancellation,
    ProgressListener listener) {
  private static final long MIN_WORK_BYTES = 8 << 20;

  private static final List<Setting<?>> APPLICABLE =
      List.of(
          Settings.BUFFER_SIZE,
          Settings.TEMPORARY_DIRECTORY,
          Settings.COMPRESS_PROGRAM,
          Settings.MODE,
          Settings.PARALLEL,
          Settings.SHARDS,
          Settings.SAMPLING,
          Settings.OVERSAMPLING,
          Settings.SEED,
          Settings.BASELINE,
          Settings.STABLE);

  public <T> Stream<T> byKey(Iterator<? extends T> items, Codec<T> codec, SortKey<? super T> key) {
    return sort(items, codec, new KeyOrder<>(codec, requireNonNull(key), options.baseline()));
  }

  public <T> Stream<T> byComparator(
      Iterator<? extends T> items, Codec<T> codec, Comparator<? super T> order) {
    return sort(
        items,
        codec,
        new ComparatorOrder<>(
            codec, requireNonNull(order, "give a comparator, such as Comparator.naturalOrder()")));
  }

  private <T> Stream<T> sort(Iterator<? extends T> items, Codec<T> codec, ObjectOrder<T, ?> order) {
    requireNonNull(codec);
    for (SortOptions.Choice choice : options.choices()) {
      if (!APPLICABLE.contains(Settings.named(choice.name()))) {
        throw new IllegalArgumentException(
            "the option '"
                + choice.name()
                + "' is for files; objects are ordered by their key or comparator, and selected on the stream");
      }
    }
    NodeResources node = NodeResources.of(options).withHelpers(executor);
    JobResources resources =
        node.limitedTo(forObjects(node.budget())).openJob(options, cancellation);
    try (ObjectShards<T> shards = new ObjectShards<>(order, codec, resources)) {
      return SortedObjects.of(
          new ObjectMerge<>(order, shards.sort(items, listener), options, resources, listener));
    } catch (Throwable e) {
      resources.close();
      throw e;
    }
  }

  /**
   * Shards of objects are small, so tasks get a quarter of the budget, and sorted shards about
   * half.
   */
  private static MemoryBudget forObjects(MemoryBudget usual) {
    long workBytes =
        Math.min(
            usual.workBytes(), Math.max(MIN_WORK_BYTES, usual.totalBytes() / 4 / usual.threads()));
    return new MemoryBudget(
        usual.threads(),
        workBytes,
        usual.reserveBytes(),
        usual.pageBytes() + usual.threads() * (usual.workBytes() - workBytes));
  }
}
