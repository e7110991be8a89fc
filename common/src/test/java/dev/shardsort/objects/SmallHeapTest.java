package dev.shardsort.objects;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shardsort.ShardSort;
import dev.shardsort.SortBuilder;
import java.io.File;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Sorts in a JVM of its own, with a small heap, no flags, and none of the libraries. */
class SmallHeapTest {
  private static final int COUNT = 10_000_000;

  @Test
  @Timeout(240)
  void tenMillionObjectsPassThroughHeapOf128Megabytes() throws Exception {
    Process sort =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx128m",
                "-cp",
                placeOf(ShardSort.class) + File.pathSeparator + placeOf(Program.class),
                Program.class.getName())
            .redirectErrorStream(true)
            .start();

    assertThat(new String(sort.getInputStream().readAllBytes(), StandardCharsets.UTF_8).lines())
        .containsExactly("" + COUNT, "" + COUNT);
    assertThat(sort.waitFor()).isZero();
  }

  private static Path placeOf(Class<?> type) throws Exception {
    return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI());
  }

  /**
   * Prints how many items follow the one before in stable order. There are enough shards for two
   * passes.
   */
  static final class Program {
    public static void main(String[] arguments) {
      SortBuilder builder = ShardSort.builder().executor(ForkJoinPool.commonPool());
      print(
          builder.sortedByKey(
              Item.many(COUNT, 4), new Item.ItemCodec(), (item, key) -> key.add(item.key())));
      print(builder.sorted(Item.many(COUNT, 4), new Item.ItemCodec(), Item.BY_KEY));
    }

    private static void print(Stream<Item> sorted) {
      long[] last = {Long.MIN_VALUE};
      System.out.println(
          sorted
              .filter(
                  item -> {
                    long before = last[0];
                    last[0] = (long) item.key() << Integer.SIZE | item.id();
                    return last[0] > before;
                  })
              .count());
    }
  }
}
