package dev.shardsort.objects;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.shardsort.Codec;
import dev.shardsort.ShardSort;
import dev.shardsort.SortBuilder;
import dev.shardsort.SortException;
import dev.shardsort.SortKey;
import dev.shardsort.memory.MemoryPool;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What both ways of sorting objects must do, with and without threads. */
@ParameterizedClass(name = "by key: {0}, parallel: {1}")
@CsvSource({"true, false", "true, true", "false, false", "false, true"})
@Timeout(120)
class ObjectSortingTest {
  /** Items with so much text spill after about 30,000. */
  private static final int SPILLING = 300;

  @Parameter(0)
  boolean byKey;

  @Parameter(1)
  boolean parallel;

  @TempDir Path directory;

  private final ExecutorService executor = Executors.newFixedThreadPool(2);
  private SortBuilder builder;
  private long heldBefore;
  private Codec<Item> codec = new Item.ItemCodec();
  private Comparator<Item> order = Item.BY_KEY;
  private SortKey<Item> key = (item, writer) -> writer.add(item.key());

  @BeforeEach
  void makeBuilder() {
    builder =
        ShardSort.builder().memory(32 << 20).temporaryDirectory(directory).option("parallel", "3");
    builder = parallel ? builder.executor(executor) : builder;
    heldBefore = heldBytes();
  }

  @AfterEach
  void allIsFreed() throws IOException {
    executor.shutdown();
    assertThat(heldBytes()).isLessThanOrEqualTo(heldBefore);
    assertThat(directory).isEmptyDirectory();
    assertThat(openFiles()).isZero();
  }

  @ParameterizedTest
  @CsvSource({"0, 0", "1, 0", "1000, 0", "300000, 0", "100000, 300", "400, 60000"})
  void sortsStablyAndFreesAllAtTheEnd(int count, int textLength) {
    assertSorts(count, textLength);
  }

  @ParameterizedTest
  @ValueSource(strings = {"regular", "random"})
  void bucketsChangeNothing(String sampling) {
    builder.shards(13).option("sampling", sampling);

    assertSorts(150_000, 0);
    assertSorts(5, 0);
  }

  @Test
  void executorNeedNeverRun() {
    builder.executor(task -> {});

    assertSorts(400_000, 0);
  }

  @Test
  void onlyTheCallerTouchesTheIterator() {
    Set<Thread> threads = ConcurrentHashMap.newKeySet();

    assertThat(
            sort(Item.many(300_000, 0).peek(item -> threads.add(Thread.currentThread()))).count())
        .isEqualTo(300_000);

    assertThat(threads).containsExactly(Thread.currentThread());
  }

  @Test
  void touchesTheDiskOnlyWhenItMust() {
    builder = ShardSort.builder().memory(32 << 20).temporaryDirectory(directory.resolve("absent"));

    assertSorts(100_000, 0);
    assertThatThrownBy(() -> sort(Item.many(100_000, SPILLING))).hasMessageContaining("absent");
  }

  @Test
  void mergesOnlyWhatIsAskedForAndFreesAllWhenClosed() {
    AtomicInteger reads = new AtomicInteger();
    onRead(in -> reads.incrementAndGet());

    try (Stream<Item> sorted = sort(Item.many(100_000, SPILLING))) {
      assertThat(heldBytes()).isGreaterThan(heldBefore);
      assertThat(sorted.limit(10).toList())
          .isEqualTo(Item.many(100_000, SPILLING).sorted(order).limit(10).toList());
    }

    assertThat(reads.get()).isLessThan(5000);
  }

  @Test
  void closedStreamDoesNotSeemToEnd() {
    Stream<Item> sorted = sort(Item.many(100_000, 0));
    Iterator<Item> items = sorted.iterator();
    items.next();
    sorted.close();

    assertThatThrownBy(() -> items.next()).hasMessageContaining("closed");
  }

  @Test
  void forgottenStreamIsCleanedUp() {
    assertThat(sort(Item.many(100_000, SPILLING)).findFirst()).isPresent();

    await()
        .until(
            () -> {
              System.gc();
              return heldBytes() <= heldBefore && openFiles() == 0;
            });
  }

  @ParameterizedTest
  @ValueSource(strings = {"iterator", "order", "read", "consumer"})
  void callersExceptionArrivesAsItself(String thrower) {
    RuntimeException own = new IllegalArgumentException("own");
    BiConsumer<String, Item> failing =
        (place, item) -> {
          if (place.equals(thrower) && item.id() == 90_000) {
            throw own;
          }
        };
    key = (item, writer) -> failing.accept("order", item);
    order =
        Comparator.comparingInt(
            item -> {
              failing.accept("order", item);
              return item.key();
            });
    codec =
        new Item.ItemCodec() {
          @Override
          public Item read(DataInput in) throws IOException {
            Item item = super.read(in);
            failing.accept("read", item);
            return item;
          }
        };

    assertThatThrownBy(
            () ->
                sort(Item.many(100_000, SPILLING).peek(item -> failing.accept("iterator", item)))
                    .forEach(item -> failing.accept("consumer", item)))
        .isSameAs(own);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void interruptEndsIt(boolean whileMerging) {
    Consumer<Item> interrupt =
        item -> {
          if (item.id() == 90_000) {
            Thread.currentThread().interrupt();
          }
        };

    assertThatThrownBy(
            () ->
                sort(Item.many(100_000, SPILLING).peek(whileMerging ? item -> {} : interrupt))
                    .forEach(interrupt))
        .hasFieldOrPropertyWithValue("kind", SortException.Kind.CANCELLED);
    assertThat(Thread.interrupted()).isTrue();
  }

  @Test
  void listenerSeesBothStagesAndCanCancel() {
    List<String> phases = new ArrayList<>();
    AtomicBoolean cancelled = new AtomicBoolean();
    builder
        .cancelWhen(cancelled::get)
        .progress(
            (phase, done, total) -> {
              phases.add(phase);
              cancelled.set(total > 0 && done > total / 4);
            });

    assertThatThrownBy(() -> sort(Item.many(300_000, 0)).toList())
        .hasMessageContaining("cancelled");
    assertThat(phases.stream().distinct()).containsExactly("read", "merge");
  }

  @Test
  void codecThatReadsAnotherAmountIsNamed() {
    onRead(DataInput::readByte);
    assertThatThrownBy(() -> sort(Item.many(9, 0)).toList())
        .hasMessageContainingAll("the codec", "more than the 10 bytes");

    codec =
        new Item.ItemCodec() {
          @Override
          public Item read(DataInput in) throws IOException {
            return new Item(in.readInt(), in.readInt(), "");
          }
        };
    assertThatThrownBy(() -> sort(Item.many(9, 0)).toList())
        .hasMessageContainingAll("the codec", "only 8 of the 10 bytes");
  }

  @Test
  void brokenOrderLosesNothing() {
    order = (a, b) -> (a.id() * 31 + b.id() * 17) % 3 - 1;
    key = (item, writer) -> {};
    builder.shards(50);

    assertThat(sort(Item.many(100_000, 0)).mapToInt(Item::id).sorted().toArray())
        .isEqualTo(IntStream.range(0, 100_000).toArray());
  }

  @Test
  void refusesWhatItCannotDo() {
    codec =
        new Item.ItemCodec() {
          @Override
          public void write(Item item, DataOutput out) throws IOException {
            out.write(new byte[9 << 20]);
          }
        };
    assertThatThrownBy(() -> sort(Item.many(1, 0))).hasMessageContainingAll("limit", "buffer-size");

    builder.unique();
    assertThatThrownBy(() -> sort(Item.many(1, 0))).hasMessageContaining("'unique' is for files");
  }

  private interface Reading {
    void from(DataInput in) throws IOException;
  }

  private void onRead(Reading more) {
    codec =
        new Item.ItemCodec() {
          @Override
          public Item read(DataInput in) throws IOException {
            Item item = super.read(in);
            more.from(in);
            return item;
          }
        };
  }

  private void assertSorts(int count, int textLength) {
    Iterator<Item> expected = Item.many(count, textLength).sorted(Item.BY_KEY).iterator();
    assertThat(
            sort(Item.many(count, textLength))
                .filter(item -> !item.equals(expected.next()))
                .count())
        .as("misplaced")
        .isZero();
    assertThat(expected).isExhausted();
  }

  private Stream<Item> sort(Stream<Item> items) {
    return byKey ? builder.sortedByKey(items, codec, key) : builder.sorted(items, codec, order);
  }

  private static long heldBytes() {
    return Stream.of(MemoryPool.Region.values()).mapToLong(MemoryPool.PROCESS::heldBytes).sum();
  }

  /** Spill files have no name, so only Linux can show them. */
  private long openFiles() throws IOException {
    long open = 0;
    File[] descriptors = new File("/proc/self/fd").listFiles();
    for (File descriptor : descriptors == null ? new File[0] : descriptors) {
      try {
        open += Files.readSymbolicLink(descriptor.toPath()).startsWith(directory) ? 1 : 0;
      } catch (NoSuchFileException closedMeanwhile) {
        // Such as the one that listed them.
      }
    }
    return open;
  }
}
