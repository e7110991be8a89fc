package dev.shardsort.testing;

import static dev.shardsort.testing.SortContract.assertSame;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.shardsort.SortReport;
import dev.shardsort.input.Source;
import dev.shardsort.manifest.Manifest;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.output.Destination;
import dev.shardsort.s3.S3Name;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What every way of running a sort must do with an output in parts. */
abstract class PartsContract {
  private static final List<Selection.Row> ROWS = Selection.rows(new Random(7), 2500, 200);

  @TempDir protected Path directory;

  protected abstract SortReport sort(SortOptions options, List<Source> sources, Destination output);

  @Test
  void sortsIntoPartsInS3AndReadsThemAgain() throws IOException {
    LocalS3 s3 = LocalS3.get();
    S3Name parts = s3.newPrefix();
    Case given = Cases.randomLines(5000);
    Path output = directory.resolve("out");

    sort(
        given
            .options()
            .with(Settings.PART_SIZE, given.expected().length / 4 + "b")
            .with(Settings.PART_SUFFIX, ".gz"),
        given.writeTo(directory),
        new Destination.InS3(parts));
    sort(given.options(), List.of(new Source.InS3(parts)), new Destination.OfPath(output));

    assertSame(
        PartFiles.gunzip(PartFiles.joined(s3.download(parts, directory.resolve("parts")))),
        given.expected());
    assertSame(Files.readAllBytes(output), given.expected());
  }

  @Test
  void partsOfTableHaveItsHeaderAndCanBeSortedAgain() throws IOException {
    byte[] shuffled = Case.lines(9000, i -> (10_000 + i * 7 % 9000) + ",\"a\nb\"");
    String rows =
        IntStream.range(10_000, 19_000)
            .mapToObj(i -> i + ",\"a\nb\"\n")
            .collect(Collectors.joining());
    Path input =
        Files.write(
            directory.resolve("in.csv"),
            Case.bytes("id,note\n" + new String(shuffled, ISO_8859_1)));
    Path folder = directory.resolve("parts");
    Path output = directory.resolve("out.csv");
    SortOptions byId = Case.options("by=id:num");

    sort(
        byId.with(Settings.PART_SIZE, "20K").with(Settings.PART_SUFFIX, ".csv.gz"),
        List.of(new Source.OfPath(input)),
        new Destination.OfPath(folder));

    assertThat(PartFiles.texts(folder))
        .hasSizeGreaterThan(5)
        .allMatch(part -> part.startsWith("id,note\n1") && part.length() <= 20 * 1024);
    sort(byId, Source.ofPaths(List.of(folder)), new Destination.OfPath(output));
    assertSame(Files.readAllBytes(output), Case.bytes("id,note\n" + rows));
    PartFiles.flipBit(folder.resolve("part-00003.csv.gz"));
    assertThatThrownBy(
            () -> sort(byId, Source.ofPaths(List.of(folder)), new Destination.OfPath(output)))
        .hasMessageContaining("part-00003.csv.gz has changed");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "partition-by=day by=number shards=6",
        "partition-by=day per=group by=number limit=1 keep=last"
      })
  void writesFolderForEachValue(String words) throws IOException {
    Selection job = Selection.of(ROWS, words);
    Case given = job.asTable();
    Path folder = directory.resolve("parts");

    sort(given.options(), given.writeTo(directory), new Destination.OfPath(folder));

    assertSame(PartFiles.joined(folder), given.expected());
    for (String name : PartFiles.paths(folder).subList(1, PartFiles.paths(folder).size())) {
      assertThat(name).matches("day=d[0-3]/part-[0-9]{5}");
      assertThat(Files.readAllLines(folder.resolve(name)).stream().skip(1))
          .isNotEmpty()
          .allMatch(row -> row.startsWith(name.substring("day=".length(), name.indexOf('/'))));
    }
  }

  @Test
  void replacesPartitionsInS3AndReadsThemAgain() throws IOException {
    LocalS3 s3 = LocalS3.get();
    S3Name parts = s3.newPrefix();
    SortOptions options = Case.options("partition-by=K", "by=n");
    Path output = directory.resolve("out");
    for (String rows : List.of("old,1\n", "a b,2\n,4\na/b,3\na b,1\n")) {
      sort(
          options,
          Source.ofPaths(List.of(Files.writeString(directory.resolve("in.csv"), "K,n\n" + rows))),
          new Destination.InS3(parts));
    }

    sort(Case.options("by=n"), List.of(new Source.InS3(parts)), new Destination.OfPath(output));

    assertThat(s3.names(parts))
        .containsExactly(
            "K=__HIVE_DEFAULT_PARTITION__/part-00000",
            "K=a b/part-00001",
            "K=a%2Fb/part-00002",
            "_manifest.json");
    assertThat(output).hasContent("K,n\na b,1\na b,2\na/b,3\n,4\n");
  }

  @ParameterizedTest
  @CsvSource({
    "by=number, 7",
    "by=number shards=3, 16",
    "by=group unique, 5",
    "by=number limit=3, 5"
  })
  void writesExactlySoManyEvenParts(String words, int count) throws IOException {
    Selection job = Selection.of(ROWS, words + " parts=" + count);
    Case given = job.asTable();
    Path folder = directory.resolve("parts");

    sort(given.options(), given.writeTo(directory), new Destination.OfPath(folder));

    assertSame(PartFiles.joined(folder), given.expected());
    long least = job.expected().size() / count;
    assertThat(Manifest.in(folder).parts())
        .hasSize(count)
        .allMatch(part -> part.records() == least || part.records() == least + 1);
  }

  @Test
  void partsOfOneSizeAreEven() throws IOException {
    Case given = Cases.randomLines(8000);
    Path folder = directory.resolve("parts");

    sort(Case.options("part-size=40K"), given.writeTo(directory), new Destination.OfPath(folder));

    assertSame(PartFiles.joined(folder), given.expected());
    assertThat(Manifest.in(folder).parts())
        .allMatch(part -> part.bytes() > 36 * 1024 && part.bytes() <= 40 * 1024);
  }
}
