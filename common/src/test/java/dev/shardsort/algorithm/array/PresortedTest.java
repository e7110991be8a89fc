package dev.shardsort.algorithm.array;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shardsort.ShardSort;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Comparator;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PresortedTest {
  private static final int COUNT = 200_001;

  @ParameterizedTest
  @CsvSource({"1, 1, 1", "1, 3, 1", "-1, 1, 1", "-1, 3, 2"})
  void takesOnePassAndStaysStable(int direction, int copies, int passes) {
    int[][] items =
        IntStream.range(0, COUNT)
            .mapToObj(i -> new int[] {direction * (i / copies)})
            .toArray(int[][]::new);
    int[][] expected = items.clone();
    Arrays.sort(expected, 1, COUNT, Comparator.comparingInt(item -> item[0]));
    AtomicInteger comparisons = new AtomicInteger();

    ShardSort.parallelSort(
        items,
        1,
        COUNT,
        (a, b) -> {
          comparisons.incrementAndGet();
          return a[0] - b[0];
        });

    assertThat(Arrays.equals(items, expected)).as("the same objects in each place").isTrue();
    assertThat(comparisons.get()).isLessThanOrEqualTo(passes * COUNT);
  }

  /** A task has 65,536 elements. */
  @ParameterizedTest
  @ValueSource(ints = {-1, 0, 65_535, 65_536, 131_071, 131_072, COUNT - 2})
  void oneElementOutOfPlaceIsNoticed(int place) {
    for (int direction : new int[] {1, -1}) {
      int[] ints =
          IntStream.range(0, COUNT).map(i -> direction * (i == place ? i + 2 : i)).toArray();
      int[] expected = IntStream.of(ints).sorted().toArray();
      long[] longs = IntStream.of(ints).asLongStream().toArray();
      double[] doubles = IntStream.of(ints).asDoubleStream().toArray();
      ByteBuffer records = ByteBuffer.allocate(Integer.BYTES * COUNT);
      IntStream.of(ints).forEach(value -> records.putInt(value + COUNT));

      ShardSort.parallelSort(ints);
      ShardSort.sort(longs);
      ShardSort.parallelSort(doubles);
      ShardSort.sortRecords(records.array(), Integer.BYTES);

      assertThat(ints).isEqualTo(expected);
      assertThat(
              IntStream.range(0, COUNT)
                  .filter(
                      i ->
                          longs[i] != expected[i]
                              || doubles[i] != expected[i]
                              || records.getInt(Integer.BYTES * i) != expected[i] + COUNT))
          .isEmpty();
    }
  }
}
