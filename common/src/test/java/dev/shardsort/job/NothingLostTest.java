package dev.shardsort.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.shardsort.SortException;
import dev.shardsort.SortReport;
import dev.shardsort.algorithm.TaskTotals;
import dev.shardsort.input.Source;
import dev.shardsort.memory.MemoryBudget;
import dev.shardsort.options.Settings;
import dev.shardsort.options.Sizes;
import dev.shardsort.options.SortOptions;
import dev.shardsort.output.Destination;
import dev.shardsort.record.Amount;
import dev.shardsort.record.ReadStatistics;
import dev.shardsort.reduce.DoubtfulDuplicates;
import dev.shardsort.resources.NodeResources;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.testing.Case;
import dev.shardsort.testing.Cases;
import dev.shardsort.testing.FaultyDisk;
import dev.shardsort.testing.ObservedSteps;
import dev.shardsort.testing.SortContract;
import dev.shardsort.testing.SpillingContract;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NothingLostTest {
  private static final StepDriver SEQUENTIAL = ThreadDriver.SEQUENTIAL;

  @TempDir Path directory;
  private Path output;

  @BeforeEach
  void writeOutput() throws IOException {
    output = Files.writeString(directory.resolve("out"), "precious");
  }

  @Test
  void everyReadAndWriteMayFail() throws IOException {
    FaultyDisk.failEachOperationInTurn(directory, SEQUENTIAL, 1);
  }

  @Test
  void anyDamagedPageIsNoticed() {
    Case given = Cases.randomLines(3000);
    SortOptions options = given.options().with(Settings.SHARDS, 3);
    FaultyDisk sound = new FaultyDisk(0, false);
    sound.sort(options, given.streams(), directory.resolve("sound"), SEQUENTIAL);

    // The first operation is the opening.
    for (int operation = 2; operation <= sound.operations(); operation++) {
      FaultyDisk disk = new FaultyDisk(operation, true);
      assertFails(
          () -> disk.sort(options, given.streams(), output, SEQUENTIAL),
          "a temporary file is damaged in " + directory);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 8})
  void temporarySpaceIsAboutTheInputsSizeThroughAllPasses(int shards) {
    Case given = Cases.randomLines(150_000);
    FaultyDisk disk = new FaultyDisk(0, false);

    // As under any real budget, a batch is several pages: only its last, short one is hard to
    // reuse.
    NodeResources resources =
        new NodeResources(new MemoryBudget(1, 560_000, 1 << 20, 0), List.of(directory), disk);

    SortReport report =
        new SortJob(given.options().with(Settings.SHARDS, shards), resources)
            .run(given.streams(), new Destination.OfPath(output), SEQUENTIAL);

    assertThat(report.spilledBytes()).isGreaterThan(3 * report.bytes());
    assertThat(disk.largestSize()).isLessThan(report.bytes() * 13 / 10);
  }

  @ParameterizedTest
  @ValueSource(strings = {"shrinks", "is rewritten longer", "is rewritten", "is replaced"})
  void inputThatChangesIsAnError(String change) throws IOException {
    byte[] bytes = Cases.randomLines(1000).files().get(0);
    Path input = Files.write(directory.resolve("in"), bytes);
    FileTime earlier = FileTime.fromMillis(1_000_000);
    Files.setLastModifiedTime(input, earlier);
    StepDriver meddling =
        ObservedSteps.afterSplitting(
            job -> {
              try {
                switch (change) {
                  case "shrinks" -> Files.write(input, Arrays.copyOf(bytes, 9000));
                  case "is rewritten longer" ->
                      Files.write(input, Cases.randomLines(2000).files().get(0));
                  case "is rewritten" -> Files.write(input, new byte[bytes.length]);
                  default ->
                      Files.move(
                          Files.setLastModifiedTime(
                              Files.write(directory.resolve("new"), bytes), earlier),
                          input,
                          StandardCopyOption.ATOMIC_MOVE);
                }
              } catch (IOException e) {
                throw new UncheckedIOException(e);
              }
            });

    assertFails(
        () -> sort(new Source.OfPath(input), meddling), "in changed while it was being sorted");
  }

  @Test
  void missingRecordIsNeverCalledSuccess() {
    TaskTotals oneLess =
        new TaskTotals(
            ReadStatistics.NONE, Amount.NONE, new Amount(-1, -2), DoubtfulDuplicates.NONE);
    StepDriver losing =
        ObservedSteps.afterSplitting(job -> job.statistics().bucketMerged("main", 1, oneLess));

    assertFails(
        () -> sort(pipe("a\nb\n"), losing),
        "2 records (4 bytes) went in, but 1 (2 bytes) came out");
  }

  /** The file's own size is the measure, so a stage that ends early is found out. */
  @ParameterizedTest
  @ValueSource(strings = {"merge", "limit=1"})
  void bytesThatNoStageReadAreNoticed(String option) {
    Source cutShort =
        new Source() {
          @Override
          public String name() {
            return "file";
          }

          @Override
          public InputStream open() {
            return new ByteArrayInputStream(Case.bytes("a\nb\nc\n"));
          }

          @Override
          public boolean isRepeatable() {
            return true;
          }

          @Override
          public Optional<ByteSource> inPlace() {
            return Optional.of(ByteSource.of(Case.bytes("a\nb\nc\nd\n")));
          }
        };

    assertFails(
        () ->
            new FaultyDisk(0, false)
                .sort(Case.options(option), List.of(cutShort, pipe("")), output, SEQUENTIAL),
        "the inputs have 8 bytes, but 6 are accounted for");
  }

  @Test
  void recordUpToTheLimitSortsAndLargerIsRefused() throws IOException {
    String largest = "m".repeat((int) SpillingContract.TINY.reserveBytes());
    Path input = Files.writeString(directory.resolve("in"), "z\n" + largest + "m\na\n");
    assertFails(
        () -> sort(new Source.OfPath(input), SEQUENTIAL),
        "the record is larger than the limit of 1048576 bytes");

    sort(pipe("z\n" + largest + "\na\n"), SEQUENTIAL);

    SortContract.assertSame(Files.readAllBytes(output), Case.bytes("a\n" + largest + "\nz\n"));
  }

  @Test
  void endlessLineInPipeIsRefusedBeforeTheDiskFills() {
    InputStream endless =
        new InputStream() {
          @Override
          public int read() {
            return 'x';
          }
        };

    assertFails(
        () -> sort(new Source.OfStream("pipe", endless), SEQUENTIAL), "larger than the limit");
  }

  @Test
  void outputKeepsItsPermissionsAndItsLinks() throws IOException {
    Files.setPosixFilePermissions(output, PosixFilePermissions.fromString("rw-r-----"));
    Path link = Files.createSymbolicLink(directory.resolve("link"), Path.of("out"));
    Path dangling = Files.createSymbolicLink(directory.resolve("dangling"), Path.of("new"));

    for (Path each : List.of(link, dangling)) {
      new FaultyDisk(0, false)
          .sort(SortOptions.DEFAULTS, List.of(pipe("b\na\n")), each, SEQUENTIAL);
      assertThat(each).isSymbolicLink().hasContent("a\nb\n");
    }

    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(output)))
        .isEqualTo("rw-r-----");
  }

  @ParameterizedTest
  @CsvSource({
    "7, 7168",
    "7b, 7",
    "2k, 2048",
    "100M, 104857600",
    "3G, 3221225472",
    "1Y, 9223372036854775807",
    "0%, 0"
  })
  void sizesAreSpelledAsForGnuSort(String text, long bytes) {
    assertThat(Sizes.parse(text)).isEqualTo(bytes);
  }

  @Test
  void budgetNeverExceedsWhatWasAskedOrWhatThereIs() {
    for (long mebibytes : new long[] {64, 100, 1024, 20_000}) {
      for (int cores : new int[] {1, 2, 64}) {
        assertThat(MemoryBudget.of(mebibytes << 20, cores).totalBytes())
            .isLessThanOrEqualTo(mebibytes << 20);
      }
    }
    assertThat(MemoryBudget.of(1L << 30, 2).reserveBytes()).isEqualTo(256L << 20);
    assertThat(MemoryBudget.available(Long.MAX_VALUE)).isLessThan(Runtime.getRuntime().maxMemory());
  }

  private void sort(Source source, StepDriver driver) {
    new FaultyDisk(0, false).sort(SortOptions.DEFAULTS, List.of(source), output, driver);
  }

  private static Source pipe(String text) {
    return new Source.OfStream("pipe", new ByteArrayInputStream(Case.bytes(text)));
  }

  private void assertFails(Runnable sort, String message) {
    assertThatThrownBy(sort::run).isInstanceOf(SortException.class).hasMessageContaining(message);
    assertThat(output).hasContent("precious");
    assertThat(directory.toFile().list()).noneMatch(name -> name.contains("shardsort"));
  }
}
