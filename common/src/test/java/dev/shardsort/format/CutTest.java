package dev.shardsort.format;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shardsort.storage.ByteSource;
import dev.shardsort.testing.Case;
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
    assertThat(new Lines((byte) '\n').cut(HUGE, 7))
        .startsWith(0, 857_142_860)
        .endsWith(5_142_857_150L, 6_000_000_000L);
  }

  @Test
  void moreRecordsThanAnIntCountsAreCutEvenly() {
    assertThat(new FixedRecords(2).cut(HUGE, 3))
        .containsExactly(0, 2_000_000_000L, 4_000_000_000L, 6_000_000_000L);
  }

  @Test
  void longLineLeavesTheShardsThatItCoversEmpty() {
    ByteSource input = ByteSource.of(Case.bytes("x".repeat(95) + "\na\nb\n"));

    assertThat(new Lines((byte) '\n').cut(input, 4)).containsExactly(0, 96, 96, 96, 100);
  }
}
