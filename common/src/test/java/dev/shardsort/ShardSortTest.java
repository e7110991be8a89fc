package dev.shardsort;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.shardsort.testing.Case;
import dev.shardsort.testing.SortContract;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ShardSortTest {
  private static final double[] ODD_DOUBLES = {
    Double.NaN,
    Double.longBitsToDouble(-1),
    -0.0,
    0.0,
    Double.NEGATIVE_INFINITY,
    Double.POSITIVE_INFINITY,
    Double.MIN_VALUE,
    -Double.MAX_VALUE
  };

  private record Item(int key, int place) {}

  @Property(tries = 150, seed = "51")
  void sortsRangesAsArraysDoes(@ForAll long seed) {
    Random random = new Random(seed);
    int size = random.nextInt(1 << (1 + random.nextInt(18)));
    int from = random.nextInt(size / 9 + 1);
    int to = size - random.nextInt(size / 9 + 1);
    int shift = random.nextInt(Long.SIZE);
    boolean skewed = random.nextBoolean();
    long[] longs =
        random
            .longs(size)
            .map(value -> value >> (skewed ? random.nextInt(Long.SIZE) : shift))
            .toArray();
    int[] ints = Arrays.stream(longs).mapToInt(value -> (int) value).toArray();
    double[] doubles =
        Arrays.stream(longs)
            .mapToDouble(value -> value % 5 == 0 ? ODD_DOUBLES[random.nextInt(8)] : value / 3.0)
            .toArray();
    Item[] items =
        IntStream.range(0, size).mapToObj(i -> new Item(ints[i] % 100, i)).toArray(Item[]::new);
    SortBuilder sorter =
        random.nextBoolean()
            ? ShardSort.builder()
            : ShardSort.builder().executor(ForkJoinPool.commonPool());
    if (random.nextBoolean()) {
      sorter =
          sorter
              .shards(1 + random.nextInt(40))
              .sampling(Sampling.values()[random.nextInt(2)])
              .oversampling(1 + random.nextInt(4))
              .seed(seed);
    }
    Object[] expected = {longs.clone(), ints.clone(), doubles.clone(), items.clone()};
    Arrays.sort((long[]) expected[0], from, to);
    Arrays.sort((int[]) expected[1], from, to);
    Arrays.sort((double[]) expected[2], from, to);
    Arrays.sort((Item[]) expected[3], from, to, Comparator.comparingInt(Item::key));

    sorter.sort(longs, from, to);
    sorter.sort(ints, from, to);
    sorter.sort(doubles, from, to);
    sorter.sort(items, from, to, Comparator.comparingInt(Item::key));

    assertThat(Arrays.deepEquals(new Object[] {longs, ints, doubles, items}, expected)).isTrue();
  }

  @ParameterizedTest
  @CsvSource({
    "0, 4, 3, RADIX",
    "50000, 32, 7, RADIX",
    "50000, 3, 7, HEAP",
    "20, 90000, 4, QUICK",
    "1100000, 1, 1, RADIX"
  })
  void sortsPackedRecords(int count, int recordSize, int shards, Baseline baseline) {
    byte[] data = new byte[count * recordSize];
    new Random(count).nextBytes(data);
    byte[] expected = Case.ofRecords("", data, recordSize, 0, recordSize).expected();
    byte[] parallel = data.clone();

    ShardSort.builder().shards(shards).baseline(baseline).sortRecords(data, recordSize);
    ShardSort.parallelSortRecords(parallel, recordSize);

    SortContract.assertSame(data, expected);
    SortContract.assertSame(parallel, expected);
  }

  @Test
  void throwsWhatArraysThrows() {
    assertThatThrownBy(() -> ShardSort.sort(new int[3], 2, 1))
        .isExactlyInstanceOf(IllegalArgumentException.class);
    assertThatThrownBy(() -> ShardSort.parallelSort(new long[3], -1, 1))
        .isInstanceOf(ArrayIndexOutOfBoundsException.class);
    assertThatThrownBy(() -> ShardSort.sort(new double[3], 0, 4))
        .isInstanceOf(ArrayIndexOutOfBoundsException.class);
    assertThatThrownBy(() -> ShardSort.sort(new Object[] {1, "a"}, null))
        .isInstanceOf(ClassCastException.class);
    assertThatThrownBy(() -> ShardSort.sortRecords(new byte[5], 2))
        .isInstanceOf(IllegalArgumentException.class);
    assertThatThrownBy(() -> ShardSort.builder().shards(0))
        .isInstanceOf(IllegalArgumentException.class);
  }

  @Test
  @Timeout(60)
  void checkedExceptionFromComparatorReachesTheCallerAndLosesNothing() {
    Integer[] original = new Random(1).ints(40_000).boxed().toArray(Integer[]::new);
    Integer[] expected = Arrays.stream(original).sorted().toArray(Integer[]::new);
    SortBuilder sorter = ShardSort.builder().shards(8).executor(ForkJoinPool.commonPool());
    IOException checked = new IOException("as Kotlin may throw it");
    for (int failAt = 1; failAt < 600_000; failAt += 29_000) {
      Integer[] array = original.clone();
      AtomicInteger left = new AtomicInteger(failAt);
      Comparator<Integer> failing =
          (a, b) -> left.decrementAndGet() <= 0 ? sneak(checked) : Integer.compare(a, b);

      assertThatThrownBy(() -> sorter.sort(array, failing)).isSameAs(checked);

      Arrays.sort(array);
      assertThat(Arrays.equals(array, expected)).isTrue();
    }
  }

  @SuppressWarnings("unchecked")
  private static <E extends Exception> int sneak(Exception thrown) throws E {
    throw (E) thrown;
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 8})
  void arrayKeepsItsElementsWheneverTheComparatorThrowsOrInterrupts(int shards) {
    SortBuilder sorter = ShardSort.builder().shards(shards).executor(ForkJoinPool.commonPool());
    Integer[] original = new Random(1).ints(2000).boxed().toArray(Integer[]::new);
    Thread caller = Thread.currentThread();
    for (int failAt = 1; failAt < 19_000; failAt += 500) {
      Integer[] array = original.clone();
      AtomicInteger left = new AtomicInteger(failAt);
      assertThatThrownBy(
              () ->
                  sorter.sort(array, (a, b) -> Integer.compare(a, b) + 0 / left.decrementAndGet()))
          .isInstanceOf(ArithmeticException.class);
      assertThat(
              Arrays.stream(array)
                  .sorted()
                  .toList()
                  .equals(Arrays.stream(original).sorted().toList()))
          .isTrue();
    }

    Comparator<Integer> interrupting =
        (a, b) -> {
          caller.interrupt();
          return Integer.compare(a, b);
        };
    assertThatThrownBy(() -> sorter.shards(8).sort(original, interrupting))
        .hasMessageContaining("cancelled");
    assertThat(Thread.interrupted()).isTrue();
  }

  @Test
  void filesAreSortedOnTheExecutorEvenIfItIsIdle(@TempDir Path directory) throws IOException {
    List<Runnable> neverRun = new ArrayList<>();
    Path file = Files.writeString(directory.resolve("in"), "b\nc\na\n");

    SortReport report =
        ShardSort.builder()
            .shards(3)
            .option("parallel", "2")
            .executor(neverRun::add)
            .sortFiles(List.of(file), file);

    assertThat(file).hasContent("a\nb\nc\n");
    assertThat(report.mode()).isEqualTo(Mode.THREADS);
    assertThat(neverRun).isNotEmpty();
  }

  @Test
  void callersBaselineSortsEachShardAndIdleExecutorIsNoHindrance() {
    List<Integer> shardSizes = new ArrayList<>();
    List<Runnable> neverRun = new ArrayList<>();
    long[] array = new Random(2).longs(400).toArray();

    ShardSort.builder()
        .shards(4)
        .option("parallel", "3")
        .executor(neverRun::add)
        .longBaseline(
            shard -> {
              shardSizes.add(shard.length);
              Arrays.sort(shard);
            })
        .sort(array);

    assertThat(array).isSorted();
    assertThat(shardSizes).containsExactly(100, 100, 100, 100);
    assertThat(neverRun).isNotEmpty();
  }
}
