package dev.shardsort.job;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.shardsort.input.Source;
import dev.shardsort.memory.MemoryBudget;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.output.Destination;
import dev.shardsort.resources.NodeResources;
import dev.shardsort.storage.SpillFile;
import dev.shardsort.testing.Archives;
import dev.shardsort.testing.ObservedSteps;
import dev.shardsort.testing.SortContract;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Pipes and archives that are long enough to be sorted while they arrive. */
@Timeout(120)
class EarlySortTest {
  private static final int ROWS = 150_000;

  /** It sorts each shard as soon as that is cut, so that the order of events is fixed. */
  private static final Executor AT_ONCE = Runnable::run;

  @TempDir Path directory;

  @ParameterizedTest
  @CsvSource({"UTF-8, true", "UTF-8, false", "UTF-16, false"})
  void cutsBetweenRowsWhoseCellsHoldLineEnds(String encoding, boolean atOnce) {
    Charset charset = Charset.forName(encoding);
    byte[] table = ("n,note\n" + rows(ROWS, 0) + "total,\n").getBytes(charset);

    byte[] sorted = sort(by().with(Settings.FOOTER, 1), atOnce ? AT_ONCE : null, pipe(table));

    SortContract.assertSame(sorted, ("n,note\n" + rows(0, ROWS) + "total,\n").getBytes(charset));
  }

  @Test
  void sortsBeforeThePipeEndsAndReadsSeveralArchives() throws IOException {
    List<Source> archives = new ArrayList<>();
    for (int part = 0; part < 3; part++) {
      byte[] table = ("n,note\n" + rows((part + 1) * ROWS, part * ROWS)).getBytes(UTF_8);
      archives.add(
          new Source.OfPath(
              Files.write(directory.resolve(part + ".csv.gz"), Archives.gzip(table))));
    }
    List<String> calls = new CopyOnWriteArrayList<>();
    StepDriver checking = ObservedSteps.of(ThreadDriver.THREADS, (job, call) -> calls.add(call));

    SortContract.assertSame(
        sort(by(), checking, null, archives), ("n,note\n" + rows(0, 3 * ROWS)).getBytes(UTF_8));
    assertThat(calls.subList(0, calls.indexOf("expect")))
        .as("before all input was there")
        .filteredOn("sortShard"::equals)
        .hasSizeGreaterThan(3);
  }

  @ParameterizedTest
  @ValueSource(ints = {ROWS / 2, ROWS - 5})
  void namesTheLineOfBadRecordAfterEarlierOnesAreFreed(int good) {
    String lines = "{\"n\": 1, \"note\": \"some text\"}\n";
    byte[] text = (lines.repeat(good) + "{oops\n" + lines.repeat(ROWS - good)).getBytes(UTF_8);

    assertThatThrownBy(() -> sort(by(), AT_ONCE, pipe(text)))
        .hasMessageStartingWith("pipe, line " + (good + 1) + ":");
  }

  @Test
  void namesTheLineOfQuoteThatIsNeverClosed() {
    byte[] text =
        ("n,note\n"
                + "1,some plain text\n".repeat(ROWS)
                + "2,\"open\n"
                + "3,more plain text\n".repeat(ROWS / 4))
            .getBytes(UTF_8);

    assertThatThrownBy(() -> sort(by(), AT_ONCE, pipe(text)))
        .hasMessageStartingWith("pipe, line " + (ROWS + 2) + ": a quote is never closed");
  }

  private static SortOptions by() {
    return SortOptions.DEFAULTS.with(Settings.BY, "n");
  }

  /** From one number up or down to another; the greater is left out. */
  private static String rows(int from, int to) {
    StringBuilder rows = new StringBuilder();
    for (int i = 0; i < Math.abs(to - from); i++) {
      rows.append(from < to ? from + i : from - 1 - i).append(",\"one\n2,\"\"two\"\"\nthree\"\n");
    }
    return rows.toString();
  }

  private static Source pipe(byte[] bytes) {
    return new Source.OfStream("pipe", new ByteArrayInputStream(bytes));
  }

  private byte[] sort(SortOptions options, Executor helpers, Source source) {
    return sort(options, ThreadDriver.THREADS, helpers, List.of(source));
  }

  private byte[] sort(
      SortOptions options, StepDriver driver, Executor helpers, List<Source> sources) {
    ByteArrayOutputStream output = new ByteArrayOutputStream();
    MemoryBudget budget = new MemoryBudget(2, 4 << 20, 16 << 20, 2 << 20);
    new SortJob(
            options,
            new NodeResources(budget, List.of(directory), SpillFile::create).withHelpers(helpers))
        .run(sources, new Destination.OfStream("out", output), driver);
    return output.toByteArray();
  }
}
