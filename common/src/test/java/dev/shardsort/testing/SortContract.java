package dev.shardsort.testing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.shardsort.Baseline;
import dev.shardsort.Mode;
import dev.shardsort.Sampling;
import dev.shardsort.SortException;
import dev.shardsort.SortReport;
import dev.shardsort.input.Source;
import dev.shardsort.options.Pass;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.output.Destination;
import dev.shardsort.s3.S3Name;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInfo;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What every way of running a sort must do. A subclass says how to run one. */
@Timeout(120)
public abstract class SortContract extends ParquetContract {
  private static final List<Case> CASES = Cases.all();

  /** The tests among which a {@link Rotation} deals out the cases. */
  private static final List<String> ROUTES =
      List.of("sortsPipesIntoPipe", "sortsIntoParts", "sortsObjectsIntoObject");

  static List<Arguments> choices(TestInfo test) {
    Rotation rotation = test.getTestClass().orElseThrow().getAnnotation(Rotation.class);
    Sampling[] samplings = Sampling.values();
    Baseline[] baselines = Baseline.values();
    int count = samplings.length * baselines.length;
    List<Arguments> choices = new ArrayList<>();
    for (int i = 0; i < CASES.size(); i++) {
      int first = rotation == null ? 0 : i + rotation.value();
      for (int step = 0; step < (rotation == null ? count : 1); step++) {
        int choice = (first + step) % count;
        choices.add(
            Arguments.of(
                CASES.get(i),
                samplings[choice / baselines.length],
                baselines[choice % baselines.length]));
      }
    }
    return choices;
  }

  /** The cases for the one of {@link #ROUTES} that asks. */
  static Stream<Case> cases(TestInfo test) {
    Rotation rotation = test.getTestClass().orElseThrow().getAnnotation(Rotation.class);
    int route = ROUTES.indexOf(test.getTestMethod().orElseThrow().getName());
    assertThat(route).as("the test's place in ROUTES").isNotNegative();
    return IntStream.range(0, CASES.size())
        .filter(i -> rotation == null || (i + rotation.value()) % ROUTES.size() == route)
        .mapToObj(CASES::get);
  }

  @ParameterizedTest(name = "{0}, {1}, {2}")
  @MethodSource("choices")
  void sortsFilesIntoFile(Case given, Sampling sampling, Baseline baseline) throws IOException {
    int shards = List.of(7, 1, 2, 19).get((baseline.ordinal() + sampling.ordinal()) % 4);
    SortOptions options =
        given
            .options()
            .with(Settings.SAMPLING, sampling)
            .with(Settings.BASELINE, baseline)
            .with(Settings.SHARDS, shards);
    Path output = directory.resolve("out");

    SortReport report = sort(options, given.writeTo(directory), new Destination.OfPath(output));

    assertSame(Files.readAllBytes(output), given.expected());
    assertThat(report.sampling()).isEqualTo(sampling);
    assertThat(report.shards()).isEqualTo(shards);
    assertThat(report.bucketRecords()).hasSize(shards);
    assertThat(report.bucketRecords().stream().mapToLong(n -> n).sum()).isEqualTo(report.records());
    assertThat(report.workers().stream().mapToInt(w -> w.buckets()).sum()).isEqualTo(shards);
    assertThat(report.workers().stream().mapToInt(w -> w.shards()).sum()).isEqualTo(shards);
    assertAccountsForTheWork(report, options);
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("cases")
  void sortsPipesIntoPipe(Case given) {
    for (SortOptions options : List.of(given.options(), given.options().with(Settings.SHARDS, 5))) {
      ByteArrayOutputStream output = new ByteArrayOutputStream();

      sort(options, given.streams(), new Destination.OfStream("pipe", output));

      assertSame(output.toByteArray(), given.expected());
    }
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("cases")
  void sortsIntoParts(Case given) throws IOException {
    Path folder = directory.resolve("parts");
    long partBytes = given.expected().length / 5 + 1024;

    sort(
        given.options().with(Settings.PART_SIZE, partBytes + "b"),
        given.writeTo(directory),
        new Destination.OfPath(folder));

    assertSame(PartFiles.joined(folder), given.expected());
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("cases")
  void sortsObjectsIntoObject(Case given) {
    LocalS3 s3 = LocalS3.get();
    S3Name prefix = s3.newPrefix();
    for (int i = 0; i < given.files().size(); i++) {
      s3.put(prefix.resolve("in/" + (1000 + i)), given.files().get(i));
    }
    s3.put(prefix.resolve("in/_SUCCESS"), Case.bytes("no data\n"));

    sort(
        given.options().with(Settings.SHARDS, 3),
        List.of(new Source.InS3(prefix.resolve("in/"))),
        new Destination.InS3(prefix.resolve("out")));

    assertSame(s3.read(prefix.resolve("out")), given.expected());
  }

  /** The input is long enough for its repeats to be noticed, and one key fills several buckets. */
  @ParameterizedTest
  @ValueSource(strings = {"stable", "count", "part-size=3M"})
  void gathersRepeats(String option) throws IOException {
    String common = "m".repeat(200);
    IntFunction<String> line = i -> i % 4 > 0 ? common : (i % 8 == 0 ? "a" : "z") + common;
    Case given = Case.ofLines("repeats", Case.lines(48_000, line));
    Path output = directory.resolve("out");

    SortReport report =
        sort(
            Case.options(option),
            option.equals("count") ? given.streams() : given.writeTo(directory),
            new Destination.OfPath(output));

    assertSame(
        Files.isDirectory(output) ? PartFiles.joined(output) : Files.readAllBytes(output),
        option.equals("count")
            ? Case.bytes(
                "   6000 a" + common + "\n  36000 " + common + "\n   6000 z" + common + "\n")
            : given.expected());
    if (option.equals("stable")) {
      assertThat(report.spilledBytes()).isLessThan(given.expected().length / 10L);
    }
  }

  @Test
  void sortsFolderByListOfValues() throws IOException {
    Path folder = directory.resolve("export");
    Files.writeString(
        Files.createDirectories(folder.resolve("b")).resolve("part-0.csv"), "k,n\nS,3\nL,4\n");
    Files.writeString(folder.resolve("a.csv"), "k,n\nL,1\nS,2\n");
    Files.writeString(folder.resolve("_SUCCESS"), "no data");
    Path list = Files.writeString(directory.resolve("list"), "S\nL\n");
    Path output = directory.resolve("out");

    sort(
        Case.options("by=k:listed").with(Settings.VALUE_LIST, list),
        Source.ofPaths(List.of(folder)),
        new Destination.OfPath(output));

    assertThat(output).hasContent("k,n\nS,2\nS,3\nL,1\nL,4\n");
  }

  @Test
  void countsDuplicatesWithoutMovingThem() throws IOException {
    Path input =
        Files.writeString(directory.resolve("in"), "pear\nfig\npear\n".repeat(50_000) + "date");
    Path output = directory.resolve("out");

    SortReport report =
        sort(
            SortOptions.DEFAULTS.with(Settings.COUNT, true),
            List.of(new Source.OfPath(input)),
            new Destination.OfPath(output));

    assertThat(output).hasContent("      1 date\n  50000 fig\n 100000 pear\n");
    assertThat(report.records()).isEqualTo(150_001);
    assertThat(
            report.spilledBytes()
                + report.transfers().stream().mapToLong(SortReport.Transfer::bytes).sum())
        .isLessThan(report.bytes() / 10);
  }

  @ParameterizedTest
  @ValueSource(strings = {"unique", "count", "unique limit=2", "count limit=2", "unique merge"})
  void keyThatNoRowHasMakesNoDuplicates(String options) throws IOException {
    // More than detection looks at.
    byte[] rows = Case.lines(20_000, i -> "{\"id\":" + i + ",\"pad\":\"" + "x".repeat(40) + "\"}");
    Path file = Files.write(directory.resolve("in.jsonl"), rows);

    assertThatThrownBy(
            () ->
                sort(
                    Case.options(("by=di:num " + options).split(" ")),
                    Source.ofPaths(List.of(file)),
                    new Destination.OfPath(file)))
        .hasMessageContaining("no row has the column 'di' (the first rows have id, pad)");

    assertSame(Files.readAllBytes(file), rows);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"unique", "count", "unique limit=3", "count limit=3 shards=3", "count merge"})
  void warnsOfDuplicatesThatDiffer(String options) throws IOException {
    Path file =
        Files.writeString(
            directory.resolve("in.csv"),
            "v,n\n"
                + "1.1,a\n".repeat(3000)
                + "1.10,b\n".repeat(700)
                + "2,c\n2,d\n"
                + ",e\n".repeat(900)
                + ",f\nNA,g\n");

    SortReport report =
        sort(
            Case.options(("by=v " + options).split(" ")),
            Source.ofPaths(List.of(file)),
            new Destination.OfPath(directory.resolve("out")));

    assertThat(report.inputRecords()).isEqualTo(4604);
    assertThat(report.warnings())
        .filteredOn(warning -> warning.contains("rows whose key"))
        .singleElement()
        .asString()
        .contains("2 rows whose key is missing", "',f', which has no value in column 'v'", "--by")
        .contains(
            "700 rows whose key has the same value", "'1.10' and '1.1' in column 'v'", ":text");
  }

  @ParameterizedTest
  @ValueSource(strings = {"count", "unique"})
  void limitDoesNotMultiplyDuplicates(String option) throws IOException {
    Path file =
        Files.writeString(
            directory.resolve("in.csv"),
            "k,n\n1,"
                + "x".repeat(2000)
                + "\n01,"
                + "y".repeat(2000)
                + "\n"
                + "01,b\n2,c\n".repeat(20_000));

    SortReport report =
        sort(
            Case.options("by=k", option, "limit=1"),
            Source.ofPaths(List.of(file)),
            new Destination.OfPath(directory.resolve("out")));

    assertThat(report.inputRecords()).isEqualTo(40_002);
    assertThat(report.bytes()).isLessThan(Files.size(file));
    assertThat(report.spilledBytes()).isLessThan(Files.size(file) / 4);
  }

  @Test
  void mergesLongRecords() throws IOException {
    String start = "k".repeat(300_000);
    Case given =
        Case.ofLines(
            "long",
            Case.lines(40, i -> i < 3 ? start + i : "z" + (100 + i)),
            Case.bytes("a\n" + start + "\n" + start + "1\n" + start + "2"),
            Case.bytes(start + "0\nm"));
    Path output = directory.resolve("out");

    sort(Case.options("merge"), given.writeTo(directory), new Destination.OfPath(output));
    assertSame(Files.readAllBytes(output), given.expected());

    sort(Case.options("merge", "unique", "key=1"), given.streams(), new Destination.OfPath(output));
    assertThat(Files.readAllLines(output))
        .isEqualTo(new String(given.expected(), ISO_8859_1).lines().distinct().toList());
  }

  @Test
  void sortsFileOntoItself() throws IOException {
    Case given = Cases.randomLines(5000);

    sort(
        given.options(),
        given.writeTo(directory),
        new Destination.OfPath(directory.resolve("in0")));

    assertSame(Files.readAllBytes(directory.resolve("in0")), given.expected());
  }

  @Test
  void badInputLeavesTheOutputAsItWas() throws IOException {
    Path good = Files.write(directory.resolve("good"), new byte[8000]);
    Path cut = Files.write(directory.resolve("cut"), new byte[8003]);
    Path output = Files.writeString(directory.resolve("out"), "precious");
    Map<Path, String> problems =
        Map.of(
            directory.resolve("missing"),
            "missing: No such file or directory",
            directory,
            "is inside the input",
            cut,
            "cut: record 1001 is cut off after 3 of 8 bytes");
    SortOptions options = SortOptions.DEFAULTS.with(Settings.RECORD_SIZE, 8);

    problems.forEach(
        (bad, message) -> {
          List<Source> sources = List.of(new Source.OfPath(good), new Source.OfPath(bad));
          assertThatThrownBy(() -> sort(options, sources, new Destination.OfPath(output)))
              .isInstanceOf(SortException.class)
              .hasMessageContaining(message);
        });

    assertThat(output).hasContent("precious");
    assertThat(directory.toFile().list()).containsExactlyInAnyOrder("good", "cut", "out");
  }

  /** Says where large outputs differ instead of printing them. */
  public static void assertSame(byte[] actual, byte[] expected) {
    if (expected.length < 2000) {
      assertThat(new String(actual, ISO_8859_1)).isEqualTo(new String(expected, ISO_8859_1));
    }
    assertThat(Arrays.mismatch(actual, expected)).as("first differing byte").isEqualTo(-1);
  }

  /** Such a job has one thread on one machine. Parquet is sorted even under {@code -m}. */
  protected static boolean onlyMerges(SortOptions options) {
    return options.is(Settings.MERGE) && !options.isParquet();
  }

  /** Such a sort stores and moves less than its input. */
  protected static boolean dropsDuplicates(SortOptions options) {
    return options.is(Settings.UNIQUE) || options.is(Settings.COUNT);
  }

  private static void assertAccountsForTheWork(SortReport report, SortOptions options) {
    List<String> workers = report.workers().stream().map(SortReport.WorkerShare::name).toList();
    assertThat(report.timeline())
        .allMatch(span -> workers.contains(span.worker()))
        .allMatch(
            span ->
                span.startMillis() <= span.endMillis() && span.endMillis() <= report.totalMillis())
        .filteredOn(span -> span.phase().equals("merge"))
        .hasSize(report.bucketRecords().size() * Pass.all(options).size());
    assertThat(report.transfers().stream().mapToLong(SortReport.Transfer::bytes).sum())
        .isGreaterThanOrEqualTo(
            dropsDuplicates(options)
                ? Math.min(1, report.bytes())
                : report.bytes() + report.records());
    if (report.mode() == Mode.CLUSTER) {
      long moved =
          report.transfers().stream()
              .filter(sent -> !sent.from().equals(sent.to()))
              .mapToLong(SortReport.Transfer::bytes)
              .sum();
      if (options.has(Settings.COMPRESS_PROGRAM) && moved > 0) {
        assertThat(report.exchangedBytes()).isPositive().isLessThan(moved);
      } else {
        assertThat(report.exchangedBytes()).isEqualTo(moved);
      }
    }
    if (report.bucketBound() > 0) {
      assertThat(Collections.max(report.bucketRecords())).isLessThanOrEqualTo(report.bucketBound());
    }
    assertThat(report.peakMemoryBytes()).isPositive();
  }
}
