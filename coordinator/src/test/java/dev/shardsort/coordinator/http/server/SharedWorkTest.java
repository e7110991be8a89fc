package dev.shardsort.coordinator.http.server;

import static dev.shardsort.testing.SortContract.assertSame;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.awaitility.Awaitility.await;

import dev.shardsort.Mode;
import dev.shardsort.SortReport;
import dev.shardsort.compress.Compression;
import dev.shardsort.input.Source;
import dev.shardsort.job.SortJob;
import dev.shardsort.job.ThreadDriver;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.output.Destination;
import dev.shardsort.resources.NodeResources;
import dev.shardsort.s3.S3Name;
import dev.shardsort.support.concurrent.DaemonThreads;
import dev.shardsort.testing.Archives;
import dev.shardsort.testing.Case;
import dev.shardsort.testing.Cases;
import dev.shardsort.testing.LocalS3;
import dev.shardsort.testing.PartFiles;
import dev.shardsort.testing.S3FaultProxy.Fault;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What workers do in the coordinator's place, and what overlaps an upload or a download. */
@Timeout(120)
class SharedWorkTest {
  private static final SortOptions SHARED =
      SortOptions.DEFAULTS.with(Settings.SHARED_STORAGE, true);
  private static final Case LARGE = Cases.randomLines(300_000);

  private static final Duration MAX_WAIT = Duration.ofMinutes(1);

  private static TestCluster cluster;

  @TempDir Path directory;

  @BeforeAll
  static void start(@TempDir Path home) {
    cluster = TestCluster.ofUnequalWorkers(home);
  }

  @AfterAll
  static void stop() {
    cluster.close();
  }

  static Stream<Case> plainCases() {
    return Cases.all().stream()
        .filter(
            each ->
                !each.options().isBinary()
                    && each.files().stream()
                        .noneMatch(file -> Compression.ofContent(file).isPresent()));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("plainCases")
  void sortsArchivesIntoArchiveAndIntoParts(Case given) throws IOException {
    List<Path> inputs = new ArrayList<>();
    for (byte[] file : given.files()) {
      inputs.add(Files.write(directory.resolve(inputs.size() + ".gz"), Archives.gzip(file)));
    }
    SortOptions options =
        given.options().with(Settings.SHARED_STORAGE, true).with(Settings.SHARDS, 7);

    sort(options, inputs, "out.gz");
    sort(options.with(Settings.PART_SUFFIX, ".gz"), inputs, "parts");

    assertSame(PartFiles.gunzip(Files.readAllBytes(directory.resolve("out.gz"))), given.expected());
    assertSame(PartFiles.gunzip(PartFiles.joined(directory.resolve("parts"))), given.expected());
  }

  @ParameterizedTest
  @CsvSource({
    "in, out, parallel=2",
    "in.gz, out, unique",
    "in, out.gz, parallel=2",
    "in, out, merge"
  })
  void workersUploadThePartsOfTheirBuckets(String input, String output, String option)
      throws IOException {
    LocalS3 s3 = LocalS3.get();
    S3Name prefix = s3.newPrefix();
    Random random = new Random(1);
    // Each of the two buckets holds a whole part of the output, and the two share another.
    int count = output.endsWith(".gz") ? 18_000 : 14_000;
    Case given = Case.ofLines("large", Case.lines(count, i -> randomLine(random)));
    byte[] file = option.equals("merge") ? given.expected() : given.files().get(0);
    s3.put(prefix.resolve(input), input.endsWith(".gz") ? Archives.gzip(file) : file);

    cluster.sort(
        Case.options(option, "shared-storage", "shards=2"),
        List.of(new Source.InS3(prefix.resolve(input))),
        new Destination.InS3(prefix.resolve(output)));

    byte[] written = s3.read(prefix.resolve(output));
    assertSame(output.endsWith(".gz") ? PartFiles.gunzip(written) : written, given.expected());
    assertThat(s3.proxy().requests())
        .filteredOn(request -> request.is("PUT", "partNumber"))
        .hasSize(written.length / (5 << 20) + 1);
  }

  @ParameterizedTest
  @CsvSource({
    "shared-storage, part-size=20K",
    "shared-storage, part-suffix=.txt",
    "parallel=2, part-size=20K"
  })
  void partsInS3AreReplacedOnlyWhenAllAreStored(String storage, String option) throws IOException {
    LocalS3 s3 = LocalS3.get();
    S3Name prefix = s3.newPrefix();
    S3Name parts = prefix.resolve("parts/");
    Case given = Cases.randomLines(3000);
    Consumer<byte[]> sort =
        input ->
            cluster.sort(
                Case.options(storage, option, "shards=5"),
                List.of(new Source.InS3(s3.put(prefix.resolve("in"), input))),
                new Destination.InS3(parts));
    sort.accept(Case.bytes("old\n"));
    s3.proxy().inflict(request -> request.is("PUT", "part-00002") ? Fault.DENY : Fault.NONE);

    assertThatThrownBy(() -> sort.accept(given.files().get(0)))
        .hasMessageContaining("denied access");

    assertSame(PartFiles.joined(s3.download(parts, directory.resolve("old"))), Case.bytes("old\n"));
    await().until(() -> s3.openUploads(prefix).isEmpty());
    s3.proxy().inflict(request -> Fault.NONE);

    sort.accept(given.files().get(0));

    assertSame(PartFiles.joined(s3.download(parts, directory.resolve("new"))), given.expected());
    assertThat(s3.proxy().requests())
        .noneMatch(request -> request.head().contains("x-amz-copy-source"));
    assertThat(s3.openUploads(prefix)).isEmpty();
  }

  @Test
  void runsOfBlocksAreDecompressedByAllWorkers() throws IOException {
    Path input = Files.write(directory.resolve("in.gz"), Archives.gzip(LARGE.files().get(0)));

    SortReport report = sort(SHARED, List.of(input), "out");

    assertSame(Files.readAllBytes(directory.resolve("out")), LARGE.expected());
    assertThat(
            report.timeline().stream()
                .filter(span -> span.phase().equals("read"))
                .map(SortReport.Span::worker)
                .distinct())
        .hasSize(2);
  }

  @ParameterizedTest
  @CsvSource({"true, out", "true, out.gz", "true, parts", "false, out.gz", "false, parts"})
  void mergesFolderOfPartsWithFile(boolean shared, String output) throws IOException {
    SortOptions options = SortOptions.DEFAULTS.with(Settings.SHARED_STORAGE, shared);
    Path odd =
        Files.write(directory.resolve("odd"), Case.lines(30_000, i -> "n" + (100_001 + 2 * i)));
    Path even =
        Files.write(directory.resolve("even"), Case.lines(30_000, i -> "n" + (100_000 + 2 * i)));
    sort(
        options.with(Settings.PART_SUFFIX, ".gz").with(Settings.PART_SIZE, "50K"),
        List.of(odd),
        "first");
    SortOptions merging =
        output.equals("parts") ? options.with(Settings.PART_SIZE, "99K") : options;

    SortReport report =
        sort(merging.with(Settings.MERGE, true), List.of(directory.resolve("first"), even), output);

    Path written = directory.resolve(output);
    byte[] bytes = output.equals("parts") ? PartFiles.joined(written) : Files.readAllBytes(written);
    assertSame(
        output.endsWith(".gz") ? PartFiles.gunzip(bytes) : bytes,
        Case.lines(60_000, i -> "n" + (100_000 + i)));
    assertThat(report.mode()).isEqualTo(shared ? Mode.CLUSTER : Mode.SEQUENTIAL);
  }

  @ParameterizedTest
  @CsvSource({"10, 1", "200000, 5"})
  void limitIsSharedByAllWorkers(int limit, int filledBuckets) throws IOException {
    Path input =
        Files.write(directory.resolve("in"), Case.lines(300_000, i -> "n" + (999_999 - i)));

    SortReport report =
        sort(SHARED.with(Settings.LIMIT, limit).with(Settings.SHARDS, 7), List.of(input), "out");

    assertSame(
        Files.readAllBytes(directory.resolve("out")), Case.lines(limit, i -> "n" + (700_000 + i)));
    assertThat(report.records()).isEqualTo(limit);
    assertThat(report.inputRecords()).isEqualTo(300_000);
    assertThat(report.bucketRecords())
        .hasSize(7)
        .filteredOn(records -> records > 0)
        .hasSize(filledBuckets);
  }

  @Test
  void damagedArchiveAndBadRowAreNamedAsTheyAreLocally() throws IOException {
    byte[] packed = Archives.gzip(LARGE.files().get(0));
    Path cut =
        Files.write(directory.resolve("cut.gz"), Arrays.copyOf(packed, packed.length - 5000));
    byte[] rows = Case.lines(200_000, i -> i == 150_000 ? "{\"a\": " : "{\"a\": " + i + "}");
    Path bad = Files.write(directory.resolve("bad.jsonl.gz"), Archives.gzip(rows));

    Map.of(cut, SortOptions.DEFAULTS, bad, Case.options("by=a"))
        .forEach(
            (input, options) -> {
              Throwable local =
                  catchThrowable(
                      () ->
                          new SortJob(options, NodeResources.of(options))
                              .run(
                                  Source.ofPaths(List.of(input)),
                                  new Destination.OfPath(directory.resolve("out")),
                                  ThreadDriver.SEQUENTIAL));
              assertThatThrownBy(
                      () ->
                          sort(options.with(Settings.SHARED_STORAGE, true), List.of(input), "out"))
                  .hasMessage(local.getMessage());
            });
    assertThat(PartFiles.names(directory)).containsExactly("bad.jsonl.gz", "cut.gz");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void bgzfThatIsCutBetweenBlocksIsRefused(boolean shared) throws IOException {
    Path cut =
        Files.write(directory.resolve("cut.gz"), Compression.GZIP.compress(LARGE.files().get(0)));

    assertThatThrownBy(
            () -> sort(SHARED.with(Settings.SHARED_STORAGE, shared), List.of(cut), "out"))
        .hasMessageContaining("lacks the empty last block");
    assertThat(PartFiles.names(directory)).containsExactly("cut.gz");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void containerIsNotSortedIntoNameThatPromisesOne(boolean shared) throws IOException {
    byte[] content = Case.bytes("ARROW1\0\0\nb\na\n");
    Path file = Files.write(directory.resolve("data"), content);
    SortOptions options = SHARED.with(Settings.SHARED_STORAGE, shared);
    LocalS3 s3 = LocalS3.get();
    Destination object = new Destination.InS3(s3.newPrefix().resolve("out.arrow"));

    for (String output : List.of("data", "out.arrow")) {
      assertThatThrownBy(() -> sort(options, List.of(file), output))
          .hasMessageContaining("is an Arrow file");
    }
    assertThatThrownBy(() -> cluster.sort(options, Source.ofPaths(List.of(file)), object))
        .hasMessageContaining("is an Arrow file");
    assertThat(file).hasBinaryContent(content);
    assertThat(PartFiles.names(directory)).containsExactly("data");
  }

  @Test
  void partThatIsLinkOutOfTheRootsIsRefused() throws IOException {
    sort(
        SHARED.with(Settings.PART_SUFFIX, ""),
        List.of(Files.writeString(directory.resolve("in"), "a\n")),
        "parts");
    List<Source> sources = Source.ofPaths(List.of(directory.resolve("parts")));
    Path part = directory.resolve("parts/part-00000");
    Files.delete(part);
    Files.createSymbolicLink(part, Path.of("/usr/bin/env"));

    assertThatThrownBy(
            () -> cluster.sort(SHARED, sources, new Destination.OfPath(directory.resolve("out"))))
        .hasMessageContaining("is not under a --data-root");
  }

  @Test
  void uploadIsSortedAsItArrivesAndHoldsUpNobody() throws IOException {
    byte[] input = LARGE.files().get(0);
    CompletableFuture<InputStream> rest = new CompletableFuture<>();
    Enumeration<InputStream> halves =
        Collections.enumeration(
            new AbstractList<InputStream>() {
              @Override
              public InputStream get(int index) {
                return index == 0
                    ? new ByteArrayInputStream(input, 0, input.length - 9)
                    : rest.join();
              }

              @Override
              public int size() {
                return 2;
              }
            });
    Path output = directory.resolve("out");
    await().atMost(MAX_WAIT).until(() -> !isAnyWorkerBusy());
    CompletableFuture<SortReport> slow =
        CompletableFuture.supplyAsync(
            () ->
                cluster.sort(
                    SortOptions.DEFAULTS,
                    List.of(new Source.OfStream("pipe", new SequenceInputStream(halves))),
                    new Destination.OfPath(output)),
            task -> DaemonThreads.start("client", task));

    await().atMost(MAX_WAIT).until(SharedWorkTest::isAnyWorkerBusy);
    SortReport small =
        sort(
            SortOptions.DEFAULTS,
            List.of(Files.writeString(directory.resolve("small"), "b\na\n")),
            "small");
    assertThat(small.mode()).isEqualTo(Mode.CLUSTER);
    assertThat(directory.resolve("small")).hasContent("a\nb\n");

    rest.complete(new ByteArrayInputStream(input, input.length - 9, 9));

    assertThat(slow.join().retriedTasks()).isZero();
    assertSame(Files.readAllBytes(output), LARGE.expected());
  }

  private static boolean isAnyWorkerBusy() {
    return cluster.client.workers().stream()
        .anyMatch(worker -> worker.text("state").equals("busy"));
  }

  private SortReport sort(SortOptions options, List<Path> inputs, String output) {
    return cluster.sort(
        options, Source.ofPaths(inputs), new Destination.OfPath(directory.resolve(output)));
  }

  /** 1,200 characters, which gzip shrinks by only a quarter. */
  private static String randomLine(Random random) {
    byte[] bytes = new byte[900];
    random.nextBytes(bytes);
    return Base64.getEncoder().encodeToString(bytes);
  }
}
