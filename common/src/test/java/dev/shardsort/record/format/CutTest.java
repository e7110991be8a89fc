package dev.shardsort.record.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.shardsort.input.flat.InputScanner;
import dev.shardsort.options.CellSyntax;
import dev.shardsort.options.Dialect;
import dev.shardsort.options.Format;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.concurrent.ParallelLoop;
import dev.shardsort.testing.Case;
import java.util.Arrays;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class CutTest {
  /** Six gigabytes of ten-byte lines that are never stored. */
  private static final ByteSource HUGE =
      new ByteSource() {
        @Override
        public long length() {
          return 6_000_000_000L;
        }

        @Override
        public void read(long position, byte[] target, int offset, int length) {
          for (int i = 0; i < length; i++) {
            target[offset + i] = (byte) ((position + i) % 10 == 9 ? '\n' : 'x');
          }
        }
      };

  @Test
  void linesAreCutAtTheNextLineEnd() {
    assertThat(cut(new LineFormat((byte) '\n'), HUGE, 7))
        .startsWith(0, 857_142_860)
        .endsWith(5_142_857_150L, 6_000_000_000L);
  }

  @Test
  void moreRecordsThanAnIntCountsAreCutEvenly() {
    assertThat(cut(new FixedSizeFormat(2), HUGE, 3))
        .containsExactly(0, 2_000_000_000L, 4_000_000_000L, 6_000_000_000L);
  }

  @Test
  void longLineLeavesTheShardsThatItCoversEmpty() {
    ByteSource input = ByteSource.of(Case.bytes("x".repeat(95) + "\na\nb\n"));

    assertThat(cut(new LineFormat((byte) '\n'), input, 4)).containsExactly(0, 96, 96, 96, 100);
  }

  @Test
  void lanesDoTheReadingOfRowsWithNoQuoteNearAndWrongGuessesAreMended() {
    String plain = "1,2\n".repeat(100_000);
    byte[] file = Case.bytes(plain + "3,\"" + "line\n".repeat(10_000) + "\"\n" + plain);
    AtomicBoolean guessing = new AtomicBoolean();
    AtomicLong readInOrder = new AtomicLong();
    ByteSource input =
        new ByteSource() {
          @Override
          public long length() {
            return file.length;
          }

          @Override
          public void read(long position, byte[] target, int offset, int length) {
            readInOrder.addAndGet(guessing.get() ? 0 : length);
            System.arraycopy(file, (int) position, target, offset, length);
          }
        };
    Executor atOnce =
        lane -> {
          guessing.set(true);
          lane.run();
          guessing.set(false);
        };

    long[] boundaries =
        InputScanner.of(
                new RowFormat(
                    new Dialect(Format.CSV, UTF_8.name(), "\n", CellSyntax.of(',', true), false)),
                input,
                new ParallelLoop(atOnce, 2))
            .cut(0, input.length(), 10);

    assertThat(boundaries[5]).as("after the long cell").isEqualTo(file.length - plain.length());
    assertThat(Arrays.stream(boundaries).skip(1))
        .allMatch(
            boundary -> file[(int) (boundary - 2)] != 'e' && file[(int) (boundary - 1)] == '\n');
    assertThat(readInOrder.get()).isPositive().isLessThan(file.length / 4);
  }

  private static long[] cut(RecordFormat format, ByteSource input, int shards) {
    return InputScanner.of(format, input, ParallelLoop.SEQUENTIAL).cut(0, input.length(), shards);
  }
}
