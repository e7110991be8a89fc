package dev.shardsort.input.detect;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.shardsort.SortException;
import dev.shardsort.SortReport;
import dev.shardsort.input.Source;
import dev.shardsort.job.SortJob;
import dev.shardsort.job.ThreadDriver;
import dev.shardsort.options.SortOptions;
import dev.shardsort.output.Destination;
import dev.shardsort.resources.NodeResources;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.testing.Case;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.statistics.Statistics;

/**
 * Shuffling a table's rows, or cutting it into files, never changes how it is read without a
 * message.
 */
class WholeInputTest {
  /** Kinds of cell, of which several are easily taken for each other. */
  private static final List<Function<Random, String>> KINDS =
      List.of(
          random -> "",
          random -> "NA",
          random -> "" + random.nextInt(2000),
          random -> random.nextInt(99) + "." + random.nextInt(99),
          random -> random.nextInt(99) + "," + random.nextInt(99),
          random -> (1 + random.nextInt(99)) + "." + (100 + random.nextInt(900)),
          random -> "01/01/2025 10:%02d".formatted(random.nextInt(60)),
          random -> "%02d/%02d/2025".formatted(1 + random.nextInt(12), 1 + random.nextInt(12)),
          random -> "%02d/%02d/2025".formatted(1 + random.nextInt(12), 13 + random.nextInt(15)),
          random -> "%02d/%02d/2025".formatted(13 + random.nextInt(15), 1 + random.nextInt(12)),
          random -> "2025-03-%02d".formatted(1 + random.nextInt(28)),
          random -> (1 + random.nextInt(900)) + Case.text(random, "KMG", 1),
          random -> (1 + random.nextInt(9)) + "B",
          random -> random.nextInt(900) + " kg",
          random -> "1." + random.nextInt(12) + "." + random.nextInt(200),
          random -> random.nextInt(60) + ":%02d".formatted(random.nextInt(60)),
          random -> "10.0." + random.nextInt(256) + ".1",
          random -> "F" + random.nextInt(999) + "x",
          random -> Case.text(random, "ABCN", 2));

  @Property(tries = 100, seed = "27")
  void orderAndFilesChangeNothingInSilence(@ForAll long seed) {
    Random random = new Random(seed);
    List<String> cells = new ArrayList<>();
    for (int kinds = 1 + random.nextInt(3); kinds > 0; kinds--) {
      Function<Random, String> kind = KINDS.get(random.nextInt(KINDS.size()));
      for (int i = List.of(1, 20, 1100, 2500).get(random.nextInt(4)); i > 0; i--) {
        cells.add(kind.apply(random));
      }
    }
    List<String> rows =
        new ArrayList<>(
            IntStream.range(0, cells.size()).mapToObj(i -> i + "|" + cells.get(i) + "\n").toList());

    Set<String> silentOutputs = new HashSet<>();
    sortQuietly(List.of(rows)).ifPresent(silentOutputs::add);
    int cut = random.nextInt(rows.size());
    sortQuietly(
            List.of(
                rows.subList(0, cut / 100),
                rows.subList(cut / 100, cut),
                rows.subList(cut, rows.size())))
        .ifPresent(silentOutputs::add);
    Collections.reverse(rows);
    sortQuietly(List.of(rows)).ifPresent(silentOutputs::add);
    Collections.shuffle(rows, random);
    sortQuietly(List.of(rows)).ifPresent(silentOutputs::add);

    assertThat(silentOutputs.size())
        .as("readings of %s and %s", cells.get(0), cells.get(cells.size() - 1))
        .isLessThanOrEqualTo(1);
    Statistics.collect(silentOutputs.size());
    Statistics.coverage(outputs -> outputs.check(1).percentage(share -> share > 30));
  }

  /** The output, unless there was a warning or an error. The second key leaves no ties. */
  private static Optional<String> sortQuietly(List<List<String>> files) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    List<Source> sources =
        files.stream()
            .<Source>map(
                rows ->
                    new Source.OfBytes(
                        "in.csv", ByteSource.of(Case.bytes("id|v\n" + String.join("", rows)))))
            .toList();
    SortOptions options = Case.options("by=v", "by=id:num", "shards=3");
    try {
      SortReport report =
          new SortJob(options, NodeResources.of(options))
              .run(sources, new Destination.OfStream("out", out), ThreadDriver.SEQUENTIAL);
      return report.warnings().isEmpty() ? Optional.of(out.toString(ISO_8859_1)) : Optional.empty();
    } catch (SortException e) {
      assertThat(e.getMessage()).contains("column 'v'", "--");
      return Optional.empty();
    }
  }
}
