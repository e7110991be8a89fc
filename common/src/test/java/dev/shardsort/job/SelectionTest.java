package dev.shardsort.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.jimfs.Configuration;
import com.google.common.jimfs.Jimfs;
import dev.shardsort.SortException;
import dev.shardsort.SortReport;
import dev.shardsort.input.Source;
import dev.shardsort.memory.MemoryBudget;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.output.Destination;
import dev.shardsort.record.SortSpec;
import dev.shardsort.resources.NodeResources;
import dev.shardsort.storage.SpillFile;
import dev.shardsort.testing.Case;
import dev.shardsort.testing.ObservedSteps;
import dev.shardsort.testing.PartFiles;
import dev.shardsort.testing.Selection;
import dev.shardsort.testing.SortContract;
import dev.shardsort.testing.SpillingContract;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.FileSystem;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Groups, shuffles and their combinations, against a model. */
class SelectionTest {
  @TempDir Path directory;

  static IntStream seeds() {
    return IntStream.range(0, 150);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void anyCombinationKeepsWhatTheModelDoes(int seed) throws IOException {
    Random random = new Random(seed * 7919L);
    Selection job =
        Selection.of(
            Selection.rows(
                random,
                3 + random.nextInt(random.nextBoolean() ? 60 : 5000),
                1 + random.nextInt(random.nextBoolean() ? 5 : 3000)),
            words(random));
    Case given =
        random.nextBoolean()
                && !job.words().containsAll(List.of("reverse", "partition-by=day"))
                && !job.words().containsAll(List.of("reverse", "shuffle"))
            ? job.asLines()
            : job.asTable();
    SortOptions options =
        random.nextBoolean()
            ? given.options()
            : given.options().with(Settings.SHARDS, 1 + random.nextInt(20));
    MemoryBudget budget =
        random.nextBoolean() ? SpillingContract.TINY : MemoryBudget.of(100 << 20, 2);
    ByteArrayOutputStream out = new ByteArrayOutputStream();

    SortReport report =
        run(
            options,
            random.nextBoolean() ? given.streams() : given.writeTo(directory),
            budget,
            out);

    assertThat(Arrays.mismatch(out.toByteArray(), given.expected())).as(given.name()).isEqualTo(-1);
    assertThat(report.inputRecords()).isEqualTo(job.rows().size());
    assertThat(report.warnings()).isEmpty();
  }

  @Test
  void everyOrderOfFourRecordsIsEquallyLikely() {
    int runs = 2400;
    Map<List<Integer>, Long> counts =
        IntStream.range(0, runs)
            .mapToObj(seed -> Selection.permutation(4, seed))
            .collect(Collectors.groupingBy(order -> order, Collectors.counting()));

    assertThat(counts).hasSize(24);
    // One in a thousand uniform samples exceeds this, at 23 degrees of freedom.
    assertThat(chiSquare(counts.values(), runs / 24.0)).isLessThan(49.7);
  }

  @Test
  void neighboursOfLongShuffleAreIndependent() {
    List<Integer> order = Selection.permutation(100_000, 1);
    Map<Integer, Long> counts =
        IntStream.range(0, order.size() / 2)
            .mapToObj(i -> order.get(2 * i) / 10_000 * 10 + order.get(2 * i + 1) % 10)
            .collect(Collectors.groupingBy(cell -> cell, Collectors.counting()));

    assertThat(counts).hasSize(100);
    // One in a thousand uniform samples exceeds this, at 99 degrees of freedom.
    assertThat(chiSquare(counts.values(), 500)).isLessThan(148.2);
  }

  /** The pipe is cut while it arrives, and its rows have two lines. */
  @Test
  void shuffleOfLongPipeIsThatOfItsFile() throws IOException {
    byte[] rows = Case.lines(120_000, i -> i + ",\"" + "x".repeat(i % 150) + "\n\"");
    Case given =
        new Case(
            "long",
            Case.options("shuffle", "seed=3", "format=csv", "no-header"),
            List.of(rows),
            rows);
    ByteArrayOutputStream ofPipe = new ByteArrayOutputStream();
    ByteArrayOutputStream ofFile = new ByteArrayOutputStream();

    run(given.options(), given.streams(), MemoryBudget.of(100 << 20, 2), ofPipe);
    run(
        given.options().with(Settings.SHARDS, 1),
        given.writeTo(directory),
        MemoryBudget.of(100 << 20, 2),
        ofFile);

    SortContract.assertSame(ofPipe.toByteArray(), ofFile.toByteArray());
    assertThat(ofFile.toByteArray()).hasSameSizeAs(rows).isNotEqualTo(rows);
  }

  @ParameterizedTest
  @ValueSource(strings = {"first", "last"})
  void hugeGroupIsSharedAmongBuckets(String end) throws IOException {
    Case given =
        Selection.of(
                Selection.rows(new Random(1), 20_000, 50),
                "per=group by=number limit=9000 shards=8 keep=" + end)
            .asTable();
    ByteArrayOutputStream out = new ByteArrayOutputStream();

    SortReport report = run(given.options(), given.writeTo(directory), SpillingContract.TINY, out);

    SortContract.assertSame(out.toByteArray(), given.expected());
    assertThat(Collections.max(report.bucketRecords())).isLessThan(4000);
  }

  @Test
  void stepOneDropsWhatNoGroupCanKeep() throws IOException {
    Case given =
        Selection.of(
                Selection.rows(new Random(1), 20_000, 50),
                "per=group by=number limit=2 keep=last shards=4")
            .asTable();

    SortReport report =
        run(
            given.options(),
            given.writeTo(directory),
            SpillingContract.TINY,
            new ByteArrayOutputStream());

    assertThat(report.records()).isLessThanOrEqualTo(4 * 50 * 2);
  }

  @Test
  void tooManyPartitionsAreRefusedBeforeAnyIsWritten() throws IOException {
    SortOptions options = Case.options("partition-by=1", "format=lines");
    List<Source> input =
        Case.ofLines("values", Case.lines(100_001, String::valueOf)).writeTo(directory);
    List<String> calls = new ArrayList<>();

    assertThatThrownBy(
            () ->
                new SortJob(options, NodeResources.of(options))
                    .run(
                        input,
                        new Destination.OfPath(directory.resolve("out")),
                        ObservedSteps.of(ThreadDriver.THREADS, (job, call) -> calls.add(call))))
        .hasMessageContaining("more than 100000 folders");

    assertThat(calls).contains("awaitShards").doesNotContain("write");
    assertThat(directory.resolve("out")).doesNotExist();
  }

  @Test
  void partitionsThatTheFileSystemTakesForOneAreRefused() throws IOException {
    SortOptions options = Case.options("partition-by=1", "format=lines");
    try (FileSystem foldingCase = Jimfs.newFileSystem(Configuration.osX())) {
      Path folder = foldingCase.getPath("/out");
      SortJob job = new SortJob(options, NodeResources.of(options));
      job.run(
          Case.ofLines("earlier", Case.bytes("b\n")).streams(),
          new Destination.OfPath(folder),
          ThreadDriver.SEQUENTIAL);

      assertThatThrownBy(
              () ->
                  job.run(
                      Case.ofLines("both", Case.bytes("a\nA\n")).streams(),
                      new Destination.OfPath(folder),
                      ThreadDriver.SEQUENTIAL))
          .hasMessageContaining("differs only in case");

      assertThat(PartFiles.joined(folder)).isEqualTo(Case.bytes("b\n"));
    }
  }

  /** Under half of the first records repeat a group, but all of them will fit the table. */
  @Test
  void evenlySpreadGroupsGetLargeShards() throws IOException {
    Random random = new Random(1);
    Case given =
        Case.ofLines(
            "spread", Case.lines(300_000, i -> random.nextInt(250_000) + " " + "x".repeat(23)));

    SortReport report =
        run(
            Case.options("per=1,1", "key=2", "limit=1"),
            given.writeTo(directory),
            MemoryBudget.of(1 << 30, 2),
            new ByteArrayOutputStream());

    assertThat(report.shards()).isEqualTo(2);
  }

  private SortReport run(
      SortOptions options, List<Source> sources, MemoryBudget budget, OutputStream out) {
    return new SortJob(options, new NodeResources(budget, List.of(directory), SpillFile::create))
        .run(sources, new Destination.OfStream("out", out), ThreadDriver.THREADS);
  }

  private static double chiSquare(Collection<Long> counts, double expected) {
    return counts.stream().mapToDouble(count -> Math.pow(count - expected, 2) / expected).sum();
  }

  /** Options that have a meaning together. */
  private static String words(Random random) {
    while (true) {
      List<String> words = new ArrayList<>(List.of("seed=" + random.nextInt(9)));
      String limit = "limit=" + List.of(0, 1, 1, 3, 40, 900).get(random.nextInt(6));
      for (String word : List.of("per=group", "by=number", limit, "keep=last")) {
        if (random.nextInt(3) > 0) {
          words.add(word);
        }
      }
      for (String word :
          List.of("unique", "reverse", "keep-order", "shuffle", "partition-by=day")) {
        if (random.nextInt(4) == 0) {
          words.add(word);
        }
      }
      boolean hasKey = words.contains("per=group") || words.contains("by=number");
      boolean isModelled =
          words.contains("by=number")
              || (hasKey && !words.contains("reverse"))
              || (words.contains("shuffle")
                  && !words.contains("unique")
                  && !words.contains("reverse"));
      try {
        SortSpec.check(Case.options(words.toArray(String[]::new)));
        if (isModelled) {
          return String.join(" ", words);
        }
      } catch (SortException hasNoMeaning) {
        // Others are drawn.
      }
    }
  }
}
