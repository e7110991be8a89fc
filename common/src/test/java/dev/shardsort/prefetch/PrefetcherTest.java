package dev.shardsort.prefetch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.shardsort.memory.MemoryBudget;
import dev.shardsort.memory.MemoryPool;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.bytes.JoinedBytes;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.concurrent.DaemonThreads;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PrefetcherTest {
  private static final int LENGTH = 3_000_000;

  private final byte[] bytes = new byte[LENGTH];
  private final AtomicInteger requests = new AtomicInteger();

  @ParameterizedTest
  @ValueSource(longs = {0, 100_000, 1 << 20, 1 << 26})
  void anyReadsGiveTheSourcesBytesAndTheMemoryComesBack(long memoryBytes) {
    Random random = new Random(memoryBytes);
    random.nextBytes(bytes);
    ByteSource source =
        new JoinedBytes(
            List.of(
                distant(0, 1_000_000),
                ByteSource.of(bytes).slice(1_000_000, 1_000_001),
                distant(1_000_001, LENGTH)));
    Prefetcher prefetcher = prefetcher(memoryBytes);

    for (int round = 0; round < 30; round++) {
      int position = random.nextInt(LENGTH / 2);
      try (PrefetchedRange range =
          prefetcher
              .open(source, position, position + random.nextInt(LENGTH / 2))
              .expect(random.nextInt(LENGTH))) {
        for (int read = 0; read < 40; read++) {
          byte[] found =
              new byte[Math.min(LENGTH - position, random.nextInt(1 << random.nextInt(20)))];
          range.read(position, found, 0, found.length);
          assertThat(
                  Arrays.mismatch(found, 0, found.length, bytes, position, position + found.length))
              .isEqualTo(-1);
          position =
              switch (random.nextInt(8)) {
                case 0 -> random.nextInt(LENGTH);
                case 1 -> position + found.length / 2;
                default -> position + found.length;
              };
        }
      }
    }

    assertThat(prefetcher.shareBytes()).isEqualTo(memoryBytes);
    await().until(() -> memoryBytes == 0 || prefetcher.hasRoomForLaterReader());
  }

  @Test
  void smallReadsInOrderBecomeFewRequests() throws IOException {
    try (InputStream in = prefetcher(1 << 26).open(distant(0, LENGTH)).stream()) {
      assertThat(in.transferTo(OutputStream.nullOutputStream())).isEqualTo(LENGTH);
    }

    assertThat(requests).hasValueLessThan(10);
  }

  private ByteSource distant(int from, int to) {
    return new ByteSource() {
      @Override
      public long length() {
        return to - from;
      }

      @Override
      public void read(long position, byte[] target, int offset, int length) {
        Objects.checkFromIndexSize(position, length, length());
        requests.addAndGet(Math.min(1, length));
        System.arraycopy(bytes, from + (int) position, target, offset, length);
      }

      @Override
      public boolean isDistant() {
        return true;
      }
    };
  }

  private static Prefetcher prefetcher(long bytes) {
    return new Prefetcher(
        MemoryPool.PROCESS.child(MemoryBudget.of(128L << 20, 1)),
        bytes,
        task -> DaemonThreads.start("download", task),
        new Cancellation());
  }
}
