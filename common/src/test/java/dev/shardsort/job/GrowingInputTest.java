package dev.shardsort.job;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.shardsort.SortReport;
import dev.shardsort.input.Source;
import dev.shardsort.options.SortOptions;
import dev.shardsort.output.Destination;
import dev.shardsort.resources.NodeResources;
import dev.shardsort.testing.Case;
import dev.shardsort.testing.ObservedSteps;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A log is sorted as it stood, up to its last whole line. */
class GrowingInputTest {
  private static final String WHOLE = "a line\n".repeat(2000);
  private static final StepDriver SEQUENTIAL = ThreadDriver.SEQUENTIAL;

  @TempDir Path directory;
  private Path log;
  private boolean appended;

  @BeforeEach
  void writeLog() throws IOException {
    log = Files.writeString(directory.resolve("log"), WHOLE + "half a li");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void halfLineIsLeftOutThoughItsRestComesLate(boolean toFile) throws IOException {
    ByteArrayOutputStream stream = new ByteArrayOutputStream();
    Path file = directory.resolve("out");

    SortReport report =
        sort(
            SortOptions.DEFAULTS,
            toFile ? new Destination.OfPath(file) : new Destination.OfStream("pipe", stream),
            appendingOnce());

    assertThat(toFile ? Files.readString(file) : stream.toString(UTF_8)).isEqualTo(WHOLE);
    assertThat(report.warnings()).singleElement().asString().contains("log grew");
  }

  @Test
  void rowEndsOutsideQuotes() throws IOException {
    Files.writeString(log, "k\n" + WHOLE + "\"half\na r");
    ByteArrayOutputStream stream = new ByteArrayOutputStream();

    sort(Case.options("by=k"), new Destination.OfStream("pipe", stream), appendingOnce());

    assertThat(stream.toString(UTF_8)).isEqualTo("k\n" + WHOLE);
  }

  @Test
  void mergeLeavesItOutToo() throws IOException {
    Files.writeString(log, WHOLE.repeat(20) + "half a li");
    ByteArrayOutputStream stream = new ByteArrayOutputStream();

    SortReport report =
        sort(
            Case.options("merge"),
            new Destination.OfStream("pipe", stream, this::append),
            SEQUENTIAL);

    assertThat(stream.toString(UTF_8)).isEqualTo(WHOLE.repeat(20));
    assertThat(report.warnings()).singleElement().asString().contains("log grew");
  }

  @Test
  void halfLineThatHasBeenWrittenIsAdmitted() {
    SortReport report =
        sort(
            SortOptions.DEFAULTS,
            new Destination.OfStream("pipe", new ByteArrayOutputStream(), this::append),
            SEQUENTIAL);

    assertThat(report.warnings()).anyMatch(warning -> warning.contains("only half written"));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2000})
  void fileThatIsAlsoTheOutputMustNotGrow(int lines) throws IOException {
    Files.writeString(log, "z\n".repeat(lines) + "a\n".repeat(lines));

    assertThatThrownBy(
            () -> sort(SortOptions.DEFAULTS, new Destination.OfPath(log), appendingOnce()))
        .hasMessageContaining("changed while");
    assertThat(Files.readString(log)).startsWith("z").endsWith("another li");
  }

  private SortReport sort(SortOptions options, Destination destination, StepDriver driver) {
    return new SortJob(options, NodeResources.of(options))
        .run(List.of(new Source.OfPath(log)), destination, driver);
  }

  private StepDriver appendingOnce() {
    return ObservedSteps.afterSplitting(
        job -> {
          if (!appended) {
            append();
          }
          appended = true;
        });
  }

  private void append() {
    try {
      Files.writeString(log, "another li", StandardOpenOption.APPEND);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
