package dev.shardsort.algorithm.baseline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shardsort.Baseline;
import dev.shardsort.record.BatchFiller;
import dev.shardsort.record.RecordBatch;
import dev.shardsort.record.format.LineFormat;
import dev.shardsort.record.format.RecordFormat;
import dev.shardsort.record.key.Ordering;
import dev.shardsort.testing.Case;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The shapes that make naive sorts quadratic or deep, at a size where that would show. */
class BatchSortTest {
  @ParameterizedTest
  @EnumSource(Baseline.class)
  void hardShapesNeedLittleStack(Baseline baseline) throws Exception {
    int count = 100_000;
    List<byte[]> shapes =
        List.of(
            Case.lines(count, i -> "" + (1_000_000 + i)),
            Case.lines(count, i -> "" + (9_000_000 - i)),
            Case.lines(count, i -> "" + (1_000_000 + Math.min(i, count - i))),
            Case.lines(count, i -> "same"),
            Case.lines(3000, i -> "a".repeat(5 * (3000 - i)) + "b"));
    FutureTask<Void> task =
        new FutureTask<>(() -> shapes.forEach(shape -> check(baseline, shape)), null);

    new Thread(null, task, "small stack", 256 << 10).start();

    task.get();
  }

  private static void check(Baseline baseline, byte[] lines) {
    BatchFiller filler = new BatchFiller(Ordering.ofBytes(0, 1, false), 100_000, 0);
    RecordBatch batch = filler.batch();
    filler.fill(
        new LineFormat((byte) '\n'),
        Arrays.copyOf(lines, lines.length + RecordFormat.PADDING),
        0,
        lines.length,
        0,
        /* isEnd= */ true);
    int[] order = new int[batch.count()];

    BatchSort.of(baseline).sort(batch, order);

    int[] expected =
        IntStream.range(0, order.length).boxed().sorted(batch::compare).mapToInt(i -> i).toArray();
    assertThat(Arrays.mismatch(order, expected)).isEqualTo(-1);
  }
}
