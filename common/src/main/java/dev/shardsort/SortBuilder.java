package dev.shardsort;

import static java.util.Objects.requireNonNull;

import dev.shardsort.algorithm.array.ArraySorter;
import dev.shardsort.input.Source;
import dev.shardsort.library.LibraryCall;
import dev.shardsort.location.Location;
import dev.shardsort.options.CommandOptions;
import dev.shardsort.options.Setting;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.output.Destination;
import dev.shardsort.support.Internal;
import dev.shardsort.support.OptionalLibraries;
import dev.shardsort.support.concurrent.ParallelLoop;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Chooses how to sort, and then sorts, any number of times, under the contracts of {@link
 * ShardSort}. What is not chosen is chosen from the input. Any threads may sort with a builder that
 * no longer changes. A value out of range gets an {@link IllegalArgumentException}.
 */
public final class SortBuilder {
  private SortOptions options = SortOptions.DEFAULTS;
  private @Nullable Executor executor;
  private @Nullable Consumer<int[]> intBaseline;
  private @Nullable Consumer<long[]> longBaseline;
  private @Nullable Consumer<double[]> doubleBaseline;
  private ObjectSort objectBaseline = Arrays::sort;

  private BooleanSupplier cancels = () -> false;
  private @Nullable ProgressListener listener;

  SortBuilder() {}

  /**
   * Chooses how splitters are found.
   *
   * @param sampling regular or random
   * @return this builder
   */
  public SortBuilder sampling(Sampling sampling) {
    return choose(Settings.SAMPLING, sampling);
  }

  /**
   * Chooses the paper's p.
   *
   * @param shards the number of shards and buckets, from 1 to 65,536
   * @return this builder
   */
  public SortBuilder shards(int shards) {
    return choose(Settings.SHARDS, shards);
  }

  /**
   * Chooses the paper's r or s.
   *
   * @param oversampling r for regular sampling, or s for random
   * @return this builder
   */
  public SortBuilder oversampling(int oversampling) {
    return choose(Settings.OVERSAMPLING, oversampling);
  }

  /**
   * Seeds every random choice.
   *
   * @param seed any number
   * @return this builder
   */
  public SortBuilder seed(long seed) {
    return choose(Settings.SEED, seed);
  }

  /**
   * Chooses the sort of each shard of packed records or of files.
   *
   * @param baseline one of the built-in sorts
   * @return this builder
   */
  public SortBuilder baseline(Baseline baseline) {
    return choose(Settings.BASELINE, baseline);
  }

  /**
   * Sorts in parallel: on the calling thread and, for each further core, one of this executor.
   *
   * @param helpers need never get round to a task; the caller then does all
   * @return this builder
   */
  public SortBuilder executor(Executor helpers) {
    this.executor = requireNonNull(helpers);
    return this;
  }

  /**
   * Sorts each shard of ints with the caller's own sort.
   *
   * @param sort sorts a whole array as {@link Arrays} does
   * @return this builder
   */
  public SortBuilder intBaseline(Consumer<int[]> sort) {
    this.intBaseline = requireNonNull(sort);
    return this;
  }

  /**
   * Sorts each shard of longs with the caller's own sort.
   *
   * @param sort sorts a whole array as {@link Arrays} does
   * @return this builder
   */
  public SortBuilder longBaseline(Consumer<long[]> sort) {
    this.longBaseline = requireNonNull(sort);
    return this;
  }

  /**
   * Sorts each shard of doubles with the caller's own sort.
   *
   * @param sort sorts a whole array as {@link Arrays} does
   * @return this builder
   */
  public SortBuilder doubleBaseline(Consumer<double[]> sort) {
    this.doubleBaseline = requireNonNull(sort);
    return this;
  }

  /**
   * Sorts each shard of objects with the caller's own sort.
   *
   * @param sort a stable sort
   * @return this builder
   */
  public SortBuilder objectBaseline(ObjectSort sort) {
    this.objectBaseline = requireNonNull(sort);
    return this;
  }

  /**
   * Sorts tables by columns, after any that were named before.
   *
   * @param columns each as for {@code --by}, such as {@code amount:num:desc}
   * @return this builder
   */
  public SortBuilder by(String... columns) {
    Stream.of(columns).forEach(column -> choose(Settings.BY, column));
    return this;
  }

  /**
   * Groups the rows of tables, so that {@link #limit} counts in each group.
   *
   * @param columns each as for {@code --per}
   * @return this builder
   */
  public SortBuilder per(String... columns) {
    Stream.of(columns).forEach(column -> choose(Settings.PER, column));
    return this;
  }

  /**
   * Keeps only the first record of each key in files.
   *
   * @return this builder
   */
  public SortBuilder unique() {
    return choose(Settings.UNIQUE, true);
  }

  /**
   * Reverses the order of files.
   *
   * @return this builder
   */
  public SortBuilder reverse() {
    return choose(Settings.REVERSE, true);
  }

  /**
   * Writes only the first records of files.
   *
   * @param records how many
   * @return this builder
   */
  public SortBuilder limit(long records) {
    return choose(Settings.LIMIT, records);
  }

  /**
   * Limits the memory of a sort of files or of objects. By default it is most of the heap.
   *
   * @param bytes the budget, which is raised to 32 MiB if it is less
   * @return this builder
   */
  public SortBuilder memory(long bytes) {
    if (bytes <= 0) {
      throw new IllegalArgumentException("memory must be positive, and is " + bytes);
    }
    return choose(Settings.BUFFER_SIZE, bytes + "b");
  }

  /**
   * Adds a folder for what does not fit the memory.
   *
   * @param folder one that exists
   * @return this builder
   */
  public SortBuilder temporaryDirectory(Path folder) {
    return choose(Settings.TEMPORARY_DIRECTORY, folder.toString());
  }

  /**
   * Watches sorts of files and of objects.
   *
   * @param listener is told how far each is
   * @return this builder
   */
  public SortBuilder progress(ProgressListener listener) {
    this.listener = requireNonNull(listener);
    return this;
  }

  /**
   * Ends sorts of files and of objects when a condition holds, as an interrupt does: with a {@link
   * SortException} of kind {@code CANCELLED}, and no output.
   *
   * @param condition such as an {@code AtomicBoolean}'s {@code get}; any thread may test it, often
   * @return this builder
   */
  public SortBuilder cancelWhen(BooleanSupplier condition) {
    this.cancels = requireNonNull(condition);
    return this;
  }

  /**
   * Gives any option of {@code shardsort sort}. One that can be repeated there can be here. For one
   * that only a command can have, the exception says what to use.
   *
   * @param name its long name without dashes, such as {@code key}
   * @param value as it would be typed; {@code true} for a flag
   * @return this builder
   */
  public SortBuilder option(String name, String value) {
    try {
      CommandOptions.refuse(name);
      options = OptionalLibraries.using(() -> options.with(Settings.named(name), value));
    } catch (SortException e) {
      throw new IllegalArgumentException(e.getMessage(), e);
    }
    return this;
  }

  /**
   * Sorts ints as chosen.
   *
   * @param array what to sort
   */
  public void sort(int[] array) {
    sort(array, 0, array.length);
  }

  /**
   * Sorts a range of ints as chosen.
   *
   * @param array what to sort
   * @param from the first index of the range
   * @param to the index after the range
   * @throws IllegalArgumentException if {@code from > to}
   * @throws ArrayIndexOutOfBoundsException if the range is not inside the array
   */
  public void sort(int[] array, int from, int to) {
    arrays().sort(array, from, to, intBaseline);
  }

  /**
   * Sorts longs as chosen.
   *
   * @param array what to sort
   */
  public void sort(long[] array) {
    sort(array, 0, array.length);
  }

  /**
   * Sorts a range of longs as chosen.
   *
   * @param array what to sort
   * @param from the first index of the range
   * @param to the index after the range
   * @throws IllegalArgumentException if {@code from > to}
   * @throws ArrayIndexOutOfBoundsException if the range is not inside the array
   */
  public void sort(long[] array, int from, int to) {
    arrays().sort(array, from, to, longBaseline);
  }

  /**
   * Sorts doubles, with -0.0 before 0.0 and NaN last, as chosen.
   *
   * @param array what to sort
   */
  public void sort(double[] array) {
    sort(array, 0, array.length);
  }

  /**
   * Sorts a range of doubles, with -0.0 before 0.0 and NaN last, as chosen.
   *
   * @param array what to sort
   * @param from the first index of the range
   * @param to the index after the range
   * @throws IllegalArgumentException if {@code from > to}
   * @throws ArrayIndexOutOfBoundsException if the range is not inside the array
   */
  public void sort(double[] array, int from, int to) {
    arrays().sort(array, from, to, doubleBaseline);
  }

  /**
   * Sorts objects, stably, as chosen.
   *
   * @param array what to sort
   * @param order the order, or null for the natural one
   * @param <T> the type of the elements
   */
  public <T> void sort(T[] array, @Nullable Comparator<? super T> order) {
    sort(array, 0, array.length, order);
  }

  /**
   * Sorts a range of objects, stably, as chosen.
   *
   * @param array what to sort
   * @param from the first index of the range
   * @param to the index after the range
   * @param order the order, or null for the natural one
   * @param <T> the type of the elements
   * @throws IllegalArgumentException if {@code from > to}
   * @throws ArrayIndexOutOfBoundsException if the range is not inside the array
   */
  public <T> void sort(T[] array, int from, int to, @Nullable Comparator<? super T> order) {
    arrays().sort(array, from, to, order, objectBaseline);
  }

  /**
   * Sorts packed records by their unsigned bytes as chosen.
   *
   * @param data the records, one after another
   * @param recordSize the bytes in each
   * @throws IllegalArgumentException if the data is not whole records
   */
  public void sortRecords(byte[] data, int recordSize) {
    arrays().sortRecords(data, recordSize);
  }

  /**
   * Sorts objects that need not fit the heap, by keys. This is the faster way.
   *
   * @param items are all read before this returns, by the calling thread alone
   * @param codec turns them into bytes and back
   * @param key says what they are sorted by
   * @param <T> their type
   * @return copies of them, stably sorted and merged as they are asked for. Close it to free memory
   *     and files.
   */
  public <T> Stream<T> sortedByKey(
      Iterator<? extends T> items, Codec<T> codec, SortKey<? super T> key) {
    return call().objects().byKey(items, codec, key);
  }

  /** As for an iterator. It reads the stream to its end, and closes it. */
  public <T> Stream<T> sortedByKey(
      Stream<? extends T> items, Codec<T> codec, SortKey<? super T> key) {
    try (items) {
      return sortedByKey(items.iterator(), codec, key);
    }
  }

  /**
   * Sorts objects that need not fit the heap, by a comparator.
   *
   * @param items are all read before this returns, by the calling thread alone
   * @param codec turns them into bytes and back
   * @param order may be called by several threads, if there is an executor
   * @param <T> their type
   * @return copies of them, stably sorted and merged as they are asked for. Close it to free memory
   *     and files.
   */
  public <T> Stream<T> sorted(
      Iterator<? extends T> items, Codec<T> codec, Comparator<? super T> order) {
    return call().objects().byComparator(items, codec, order);
  }

  /** As for an iterator. It reads the stream to its end, and closes it. */
  public <T> Stream<T> sorted(
      Stream<? extends T> items, Codec<T> codec, Comparator<? super T> order) {
    try (items) {
      return sorted(items.iterator(), codec, order);
    }
  }

  /**
   * Sorts files on the calling thread, and on the executor's if there is one. {@code SortJobs}, in
   * {@code shardsort-coordinator}, has the modes with actors.
   *
   * @param inputs the files to sort together
   * @param output appears whole or not at all, and may be an input
   * @return what the sort did
   * @throws SortException if the sort fails or is interrupted
   */
  public SortReport sortFiles(List<Path> inputs, Path output) {
    return call().sortFiles(Source.ofPaths(inputs), new Destination.OfPath(output));
  }

  /**
   * Sorts by names, each of which is a path or starts with {@code s3://}. Names in S3 need the AWS
   * SDK on the class path.
   *
   * @param inputs the files, objects or prefixes to sort together
   * @param output appears whole or not at all, and may be an input
   * @return what the sort did
   * @throws SortException if the sort fails or is interrupted
   */
  public SortReport sortFiles(List<String> inputs, String output) {
    return OptionalLibraries.using(
        () ->
            call()
                .sortFiles(
                    inputs.stream().map(name -> Location.of(name).source(name)).toList(),
                    Location.of(output).destination()));
  }

  /**
   * Sorts files into a folder of parts, as {@code --output-dir} does.
   *
   * @param inputs the files to sort together
   * @param folder appears whole or not at all
   * @return what the sort did
   * @throws SortException if the sort fails or is interrupted
   */
  public SortReport sortIntoFolder(List<Path> inputs, Path folder) {
    return call().intoParts().sortFiles(Source.ofPaths(inputs), new Destination.OfPath(folder));
  }

  /**
   * All that has been chosen for files and objects.
   *
   * @hidden
   */
  @Internal
  @SuppressWarnings("InvalidBlockTag") // Javadoc does allow it on a method.
  public LibraryCall call() {
    return new LibraryCall(options, executor, cancels, listener);
  }

  private SortBuilder choose(Setting<?> setting, Object value) {
    return option(setting.name(), Setting.textOf(value));
  }

  private ArraySorter arrays() {
    return new ArraySorter(
        options,
        executor == null
            ? ParallelLoop.SEQUENTIAL
            : new ParallelLoop(executor, options.parallel()));
  }
}
