package dev.shardsort.job;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shardsort.SortReport;
import dev.shardsort.input.Source;
import dev.shardsort.memory.MemoryBudget;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.output.Destination;
import dev.shardsort.resources.NodeResources;
import dev.shardsort.storage.SpillFile;
import dev.shardsort.testing.Case;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Inputs that are large enough to be looked at for repeats. */
class RepeatsTest {
  private static final int LINES = 1_200_000;

  @TempDir Path directory;

  static Stream<Arguments> shapes() {
    return Stream.of(
        Arguments.of("all equal", (IntFunction<String>) i -> "one line", true),
        Arguments.of(
            "one key holds half",
            (IntFunction<String>) i -> i % 2 == 0 ? "m-common" : "key " + (i * 31L % 3001 + 1000),
            true),
        Arguments.of(
            "long keys, then no repeats",
            (IntFunction<String>)
                i -> i < LINES / 2 ? "a key longer than a slot " + i % 97 : "n" + i * 7919L % LINES,
            true),
        Arguments.of("no repeats", (IntFunction<String>) i -> "key " + i * 7919L % LINES, false));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("shapes")
  void copiesTravelAsOneAndBucketsStayEven(
      String name, IntFunction<String> line, boolean hasRepeats) throws IOException {
    Case given = Case.ofLines(name, Case.lines(LINES, line));
    List<Source> sources = given.writeTo(directory);
    NodeResources spilling =
        new NodeResources(
            new MemoryBudget(3, 4 << 20, 1 << 20, 0), List.of(directory), SpillFile::create);
    Path output = directory.resolve("out");

    SortReport report =
        new SortJob(SortOptions.DEFAULTS, spilling)
            .run(sources, new Destination.OfPath(output), ThreadDriver.THREADS);

    assertThat(Arrays.equals(Files.readAllBytes(output), given.expected())).isTrue();
    assertThat(report.records()).isEqualTo(LINES);
    assertThat(report.bucketRecords())
        .hasSizeGreaterThan(2)
        .allMatch(records -> records <= report.bucketBound());
    assertThat(report.spilledBytes() < report.bytes() * 3 / 4).isEqualTo(hasRepeats);
  }

  @Test
  void givenShardsSortEveryRecord() throws IOException {
    Case given = Case.ofLines("all equal", Case.lines(LINES, i -> "one line"));
    SortOptions options = SortOptions.DEFAULTS.with(Settings.SHARDS, 4);

    SortReport report =
        new SortJob(options, NodeResources.of(options).onDisk())
            .run(
                given.writeTo(directory),
                new Destination.OfPath(directory.resolve("out")),
                ThreadDriver.THREADS);

    assertThat(report.spilledBytes()).isGreaterThan(report.bytes());
  }
}
