package dev.shardsort.coordinator.http.server;

import static dev.shardsort.testing.SortContract.assertSame;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.shardsort.SortReport;
import dev.shardsort.coordinator.http.client.RemoteFolders;
import dev.shardsort.folders.WorkerPath;
import dev.shardsort.input.Source;
import dev.shardsort.job.SortJob;
import dev.shardsort.job.ThreadDriver;
import dev.shardsort.location.Location;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.output.Destination;
import dev.shardsort.resources.NodeResources;
import dev.shardsort.s3.S3Name;
import dev.shardsort.support.bytes.FileIo;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.progress.Progress;
import dev.shardsort.testing.Archives;
import dev.shardsort.testing.Case;
import dev.shardsort.testing.Cases;
import dev.shardsort.testing.DuckDb;
import dev.shardsort.testing.LocalS3;
import dev.shardsort.testing.PartFiles;
import dev.shardsort.tools.generate.DataKind;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The contract's cases, and what else must hold, in the folders of three workers. A fourth has
 * none.
 */
@Timeout(120)
class FoldersContractTest {
  private static final SortOptions ONE_CORE = SortOptions.DEFAULTS.with(Settings.PARALLEL, 1);
  private static final SortOptions PARTS = SortOptions.DEFAULTS.with(Settings.PART_SUFFIX, "");
  private static final List<Path> FOLDERS = new ArrayList<>();
  private static TestCluster cluster;
  private static int tests;
  private final String in = "in" + ++tests;
  private final String input = "workers://" + in + "/";
  private final String output = "workers://out" + tests;
  @TempDir Path directory;

  @BeforeAll
  static void start(@TempDir Path home) throws IOException {
    cluster =
        new TestCluster(
            home, Path.of(System.getProperty("java.io.tmpdir")), ServerSettings.Admission.DEFAULT);
    for (String name : List.of("a", "b", "c")) {
      FOLDERS.add(TestCluster.newFolder(home.resolve(name)));
    }
    // They join in another order than their identities have.
    cluster.addWorker(ONE_CORE, FOLDERS.get(2));
    cluster.addWorker(ONE_CORE.with(Settings.BUFFER_SIZE, "0"), FOLDERS.get(1));
    cluster.addWorker(ONE_CORE, FOLDERS.get(0));
    cluster.addWorkers(ONE_CORE);
  }

  @AfterAll
  static void stop() {
    cluster.close();
  }

  static List<Case> cases() {
    return Cases.all();
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("cases")
  void sortsFoldersIntoFolders(Case given) throws IOException {
    // Later workers get earlier names, and with a single file the workers take turns.
    for (int i = 0; i < given.files().size(); i++) {
      int worker = given.files().size() == 1 ? tests % 3 : i * 3 / given.files().size();
      put(worker, (9 - worker) + "-" + (1000 + i), given.files().get(i));
    }
    SortOptions options =
        tests % 2 == 0 ? given.options() : given.options().with(Settings.SHARDS, 5);
    SortReport report = cluster.sort(options.with(Settings.PART_SUFFIX, ""), output, input);
    assertSame(cluster.fetch(output), given.expected());
    assertThat(report.retriedTasks()).isZero();
  }

  @ParameterizedTest
  @ValueSource(strings = {"", ".gz"})
  void eachWorkerSortsItsOwnFilesAndKeepsWhatItMerges(String ending) throws IOException {
    Case given =
        Case.ofLines(
            "two",
            Cases.randomLines(30_000).files().get(0),
            Cases.randomLines(10_000).files().get(0));
    List<Long> sizes = new ArrayList<>(List.of(0L, 0L, 0L));
    for (int worker = 0; worker < 2; worker++) {
      byte[] file = given.files().get(worker);
      sizes.set(
          worker,
          Files.size(put(worker, "log" + ending, ending.isEmpty() ? file : Archives.gzip(file))));
    }

    SortReport report = cluster.sort(PARTS.with(Settings.PART_SUFFIX, ending), output, input);

    assertSame(cluster.fetch(output), given.expected());
    assertThat(report.folders()).map(SortReport.FolderShare::bytes).isEqualTo(sizes);
    assertThat(report.folders().get(0).paths()).containsExactly(in + "/log" + ending);
    long blockBytes =
        report.transfers().stream()
            .filter(each -> !each.from().equals(each.to()))
            .mapToLong(SortReport.Transfer::bytes)
            .sum();
    assertThat(report.exchangedBytes())
        .as("what crosses beside blocks")
        .isBetween(blockBytes, blockBytes + 300_000);
    assertThat(report.workers())
        .filteredOn(worker -> worker.shards() > 0)
        .map(SortReport.WorkerShare::name)
        .containsExactlyInAnyOrder(
            report.folders().get(0).worker(), report.folders().get(1).worker());
    for (Path folder : FOLDERS) {
      assertThat(PartFiles.names(folder.resolve("out" + tests)))
          .hasSizeGreaterThan(1)
          .contains("_manifest.json");
      assertThat(folder.resolve(".shardsort/outputs")).isEmptyDirectory();
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void combinesWithFilesPipesAndObjects(boolean shared) throws IOException {
    put(1, "rows.csv", Case.bytes("k,v\n1,worker\n0,worker\n"));
    Path file = Files.writeString(directory.resolve("rows.csv"), "k,v\n1,file\n");
    LocalS3 s3 = LocalS3.get();
    S3Name object = s3.put(s3.newPrefix().resolve("rows.csv"), Case.bytes("k,v\n1,object\n"));
    SortOptions options = Case.options("by=k").with(Settings.SHARED_STORAGE, shared);
    List<Source> sources =
        List.of(
            new Source.OfPath(file),
            Location.of(input).source(input),
            new Source.InS3(object),
            new Source.OfStream("pipe", new ByteArrayInputStream(Case.bytes("k,v\n1,pipe\n"))));
    String expected = "k,v\n0,worker\n1,file\n1,worker\n1,object\n1,pipe\n";

    cluster.sort(options.with(Settings.PART_COUNT, 7), sources, Location.of(output).destination());
    cluster.sort(options, directory.resolve("out.csv").toString(), output);
    cluster.sort(options.with(Settings.MERGE, true), object.toString(), output + "/");

    assertThat(directory.resolve("out.csv")).hasContent(expected);
    assertSame(s3.read(object), Case.bytes(expected));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"stable", "reverse", "unique", "count", "per=1 limit=3", "limit=7", "unsorted"})
  void mergeIsSharedAndGivesWhatOneThreadDoes(String option) throws IOException {
    SortOptions options =
        Case.options(("key=1,1 key=2,2 stable " + option.replace("unsorted", "stable")).split(" "));
    List<Path> files = new ArrayList<>();
    for (int worker = 0; worker < 3; worker++) {
      Random random = new Random(worker);
      Path file =
          put(
              worker,
              "run",
              Case.lines(
                  40_000,
                  i ->
                      "g"
                          + random.nextInt(40)
                          + " k"
                          + random.nextInt(300)
                          + " "
                          + Case.text(random, "xyz", 20)));
      sortHere(
          options.without(Settings.COUNT).without(Settings.UNIQUE).without(Settings.LIMIT),
          List.of(file),
          file);
      files.add(
          option.equals("unsorted") && worker == 1
              ? Files.writeString(file, "a last\n", StandardOpenOption.APPEND)
              : file);
    }
    sortHere(options.with(Settings.MERGE, true), files, directory.resolve("expected"));

    SortReport report =
        cluster.sort(
            options.with(Settings.MERGE, true), directory.resolve("out").toString(), input);

    assertThat(directory.resolve("out")).hasSameBinaryContentAs(directory.resolve("expected"));
    assertThat(report.workers().stream().filter(worker -> worker.buckets() > 0))
        .hasSize(List.of("limit=7", "unsorted").contains(option) ? 1 : 4);
  }

  @Test
  void sortsParquetIntoPartitionsAndBack() throws IOException {
    for (int worker = 0; worker < 2; worker++) {
      Path folder = Files.createDirectories(FOLDERS.get(worker).resolve(in + "/site=s1"));
      DuckDb.write(
          folder.resolve("t.parquet"),
          "SELECT i AS id, 'd' || i % 3 AS day FROM range(9000) t(i) WHERE i % 2 = " + worker,
          "ROW_GROUP_SIZE 2048");
    }
    Path joined = directory.resolve("out.parquet");

    cluster.sort(Case.options("partition-by=day", "by=id:desc"), output, input);
    cluster.sort(Case.options("by=id"), joined.toString(), output);
    fetchParts(directory.resolve("parts"));

    List<String> rows = DuckDb.rows("SELECT i, 's1', 'd' || i % 3 FROM range(9000) t(i)");
    assertThat(DuckDb.rows("SELECT id, site, day FROM %s", joined)).isEqualTo(rows);
    assertThat(
            DuckDb.rows(
                "SELECT id, site, day FROM %s ORDER BY id", directory.resolve("parts/*/*.parquet")))
        .isEqualTo(rows);
    cluster.sort(
        Case.options("by=id", "curve=z", "by=site"), joined.toString(), output + "/day=d1");
    assertThat(DuckDb.rows("SELECT count(*), sum(id %% 3) FROM %s", joined))
        .containsExactly("3000|3000");
    assertThatThrownBy(() -> cluster.fetch(output)).hasMessageContaining("cannot be joined");
  }

  @Test
  void generatedSharesAreTheSeededRecords() {
    ByteArrayOutputStream expected = new ByteArrayOutputStream();
    DataKind.CSV.write(10_000, 5, expected::write, made -> {});
    new RemoteFolders(cluster.client, Optional.empty())
        .generate(WorkerPath.parse(output), "csv", 10_000, 5);
    assertSame(cluster.fetch(output), expected.toByteArray());
    assertThat(FOLDERS.get(2).resolve("out" + tests + "/part-00002.csv")).exists();
  }

  @Test
  void failedJobLeavesTheEarlierOutputAndNoOtherFileIsReplaced() throws IOException {
    put(0, "rows.jsonl", Case.bytes("{\"a\": 2}\n{\"a\": 1}\n"));
    SortOptions options = PARTS.with(Settings.BY, "a");
    cluster.sort(options, output, input);
    Path bad = put(2, "rows.jsonl", Case.bytes("{\"a\": 0}\n{\"a\": \n"));

    assertThatThrownBy(() -> cluster.sort(options, output, input))
        .hasMessageContaining("c:/" + in + "/rows.jsonl, line 2");
    assertThatThrownBy(() -> cluster.sort(options, input, output))
        .hasMessageContaining("holds other files, such as rows.jsonl");
    assertThatThrownBy(() -> cluster.sort(options, output, output))
        .hasMessageContaining("holds an input");
    assertThatThrownBy(() -> cluster.sort(options, input + "more", input))
        .hasMessageContaining("is inside the input");
    assertThatThrownBy(() -> cluster.sort(options, output + "/more", input))
        .hasMessageContaining("lies in another output");
    assertThatThrownBy(() -> cluster.sort(options.with(Settings.WORKERS, 2), output, input))
        .hasMessageContaining("--workers is 2", "a, b, c");

    assertSame(cluster.fetch(output), Case.bytes("{\"a\": 1}\n{\"a\": 2}\n"));
    assertThat(bad).exists();
    assertThat(FOLDERS)
        .allSatisfy(folder -> assertThat(folder.resolve(".shardsort/outputs")).isEmptyDirectory());
  }

  @Test
  void changedAndMissingPartsAreNamed() throws IOException {
    new RemoteFolders(cluster.client, Optional.empty())
        .generate(WorkerPath.parse(output), "tera", 3000, 1);
    Path part = FOLDERS.get(1).resolve("out" + tests + "/part-00001");
    PartFiles.flipBit(part);
    assertThatThrownBy(() -> cluster.fetch(output))
        .hasMessageContaining("part-00001: it does not have the checksum");
    assertThatThrownBy(() -> fetchParts(directory.resolve("parts")))
        .hasMessageContaining("part-00001 was damaged");
    assertThatThrownBy(() -> cluster.sort(PARTS, input, output))
        .hasMessageContaining("part-00001 has changed");
    FileIo.removeTree(part.getParent());
    assertThatThrownBy(() -> cluster.sort(PARTS, input, output))
        .hasMessageContaining("lacks part-00001, which belongs on worker b");
  }

  @Test
  void otherFileBesidePartsIsNeverPassedOver() throws IOException {
    new RemoteFolders(cluster.client, Optional.empty())
        .generate(WorkerPath.parse(input), "tera", 30, 1);
    Path own = put(2, "app.log", Case.bytes("mine\n"));

    assertThatThrownBy(() -> cluster.sort(PARTS, output, input))
        .hasMessageContaining("c:/" + in + "/app.log is not in _manifest.json");
    Files.move(own, own.resolveSibling("_notes"));
    assertThat(cluster.sort(PARTS, output, input).warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"csv, false", "csv, true", "parquet, false", "parquet, true"})
  void otherFileBesideTheClientsPartsIsWarnedOf(String format, boolean shared) throws IOException {
    Path rows = directory.resolve("rows." + format);
    if (format.equals("csv")) {
      Files.writeString(rows, "id,v\n1,a\n0,b\n");
    } else {
      DuckDb.write(rows, "SELECT i AS id FROM range(2) t(i)", "ROW_GROUP_SIZE 2048");
    }
    SortOptions options = Case.options("by=id");
    Path parts = directory.resolve("parts");
    sortHere(
        options.with(Settings.PART_COUNT, 2).with(Settings.PART_SUFFIX, "." + format),
        List.of(rows),
        parts);
    Files.writeString(parts.resolve("notes"), "mine\n");

    SortReport report =
        cluster.sort(
            options.with(Settings.SHARED_STORAGE, shared),
            directory.resolve("out." + format).toString(),
            parts.toString());

    assertThat(report.warnings())
        .singleElement()
        .asString()
        .contains("only the parts in", "such as notes");
  }

  private void fetchParts(Path folder) {
    new RemoteFolders(cluster.client, Optional.of(3))
        .fetch(
            WorkerPath.parse(output),
            new Destination.OfPath(folder),
            true,
            SortOptions.DEFAULTS,
            new Cancellation(),
            new Progress());
  }

  private Path put(int worker, String name, byte[] content) throws IOException {
    return Files.write(
        Files.createDirectories(FOLDERS.get(worker).resolve(in)).resolve(name), content);
  }

  private static void sortHere(SortOptions options, List<Path> inputs, Path file) {
    new SortJob(options, NodeResources.of(options))
        .run(Source.ofPaths(inputs), new Destination.OfPath(file), ThreadDriver.SEQUENTIAL);
  }
}
