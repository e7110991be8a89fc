package dev.shardsort.cli;

import static dev.shardsort.cli.Shorthand.run;
import static dev.shardsort.cli.Shorthand.unfold;
import static org.assertj.core.api.Assertions.assertThat;

import dev.shardsort.support.text.Json;
import dev.shardsort.testing.PartFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Groups, shuffles and partitions from the command line. In a case ¶ is LF. */
class GroupsTest {
  private static final String ROWS = "id,ts,v¶b,2,x¶a,5,y¶b,2,z¶a,1,w¶b,1,u¶";

  @TempDir Path directory;

  @ParameterizedTest
  @CsvSource(
      delimiter = '│',
      textBlock =
          """
      --per id --by ts --limit 1 --keep last │ a,5,y¶b,2,z¶ │ 1
      --per id:desc --by ts:desc --limit 2 │ b,2,x¶b,2,z¶a,5,y¶a,1,w¶ │ 1
      --per id --limit 1 --keep last │ a,1,w¶b,1,u¶ │ 1
      --per id --by ts -u --limit 1 --keep last │ a,5,y¶b,2,z¶ │ 1
      --by id -u --keep last │ a,1,w¶b,1,u¶ │ 1
      --by ts --limit 2 --keep last │ b,2,z¶a,5,y¶ │ 1
      --by ts -u --keep-order │ b,2,x¶a,5,y¶a,1,w¶ │ 2
      """)
  void selectsRowsAndChecksThem(String options, String rows, int checkOfInput) throws IOException {
    assertThat(run("sort " + options, write("in.csv", ROWS)))
        .isEqualTo(Outcome.printing(unfold("id,ts,v¶" + rows)));
    for (String check : List.of("sort -c ", "validate ")) {
      assertThat(run(check + options, write("in.csv", ROWS)).status()).isEqualTo(checkOfInput);
      assertThat(run(check + options, write("out.csv", "id,ts,v¶" + rows)).status())
          .isEqualTo(checkOfInput == 1 ? 0 : 2);
    }
  }

  @Test
  void checksCountTheRecordsOfGroups() throws IOException {
    Path file = write("in.csv", "id,ts¶a,1¶b,1¶b,2¶");

    assertThat(run("sort -c --per id --by ts --limit 1", file).err()).contains(":4: disorder");
    assertThat(run("validate --per id --by ts --limit 1", file).err())
        .contains("1 more records than --limit keeps");
    assertThat(run("validate --per id --by ts --limit 2", file).status()).isZero();
  }

  @Test
  void mergeKeepsTheLastOfEachGroup() throws IOException {
    assertThat(
            run(
                "sort -m --per 1,1 -k2,2n --limit 1 --keep last",
                write("a", "a 1 x¶b 2 z¶"),
                write("b", "a 3 y¶b 2 w¶")))
        .isEqualTo(Outcome.printing(unfold("a 3 y¶b 2 w¶")));
  }

  @Test
  void countsAndBinaryRecordsKeepTheInputsOrder() throws IOException {
    assertThat(run("sort --count --keep-order", write("a", "b¶a¶b¶")))
        .isEqualTo(Outcome.printing(unfold("      2 b¶      1 a¶")));
    assertThat(
            run(
                "sort --record-size 3 --key-offset 1 --key-size 1 -u --keep last --keep-order",
                write("a", "1b12c23a34b4")))
        .isEqualTo(Outcome.printing("2c23a34b4"));
  }

  @Test
  void groupsOfRecordsWithSeveralLinesKeepWhatIsOnTop() throws IOException {
    assertThat(
            run(
                "sort --record-start [ab] --per 1,1 -k2,2 -r --limit 1",
                write("a", "top¶a 1¶ x¶b 1¶"),
                write("b", "more¶a 2¶ y¶")))
        .isEqualTo(Outcome.printing(unfold("top¶more¶b 1¶a 2¶ y¶")));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '│',
      textBlock =
          """
      id,v¶007,a¶7,b¶12,c¶ │ '007' in column 'id' │ :text
      id,v¶1.10,a¶1.1,b¶ │ '1.10' in column 'id' │ :num
      id,v¶,a¶,b¶1,c¶ │ 2 rows have no value in column 'id' │ --per
      """)
  void groupThatMayBeSeveralGetsWarning(String rows, String doubt, String option)
      throws IOException {
    assertThat(run("sort --per id --limit 1", write("in.csv", rows)).err()).contains(doubt, option);
  }

  @Test
  void newestRowWithoutTimeGetsWarning() throws IOException {
    assertThat(
            run("sort --per id --by ts --limit 1 --keep last", write("in.csv", "id,ts¶a,1¶a,¶a,3¶"))
                .err())
        .contains("no value in column 'ts'", "--keep last prefers", "line 3");
  }

  @Test
  void shuffleTakesUnionOfColumns() throws IOException {
    assertThat(
            run("sort --shuffle --union-columns", write("a", "a,b¶1,x¶"), write("b", "c,a¶q,2¶"))
                .out()
                .lines())
        .startsWith("a,b,c")
        .containsExactlyInAnyOrder("a,b,c", "1,x,", "2,,q");
  }

  @Test
  void shuffleKeepsTheHeaderOfTableAndIsRepeatedOnlyBySeed() throws IOException {
    String rows =
        "n¶" + IntStream.range(0, 40).mapToObj(i -> i + "¶").collect(Collectors.joining());
    Path table = write("in.csv", rows);
    Outcome shuffled = run("sort --shuffle --seed 1", table);

    assertThat(shuffled.out()).startsWith("n\n").isNotEqualTo(unfold(rows));
    assertThat(run("sort --shuffle --seed 1", table)).isEqualTo(shuffled);
    assertThat(run("sort --shuffle", table)).isNotEqualTo(run("sort --shuffle", table));
    assertThat(run("sort --shuffle --seed 1", write("in.txt", rows)).out()).doesNotStartWith("n");
    assertThat(
            run("validate --shuffle --against", table, write("out.csv", shuffled.out())).status())
        .isZero();
    assertThat(
            run("validate --shuffle --against", table, write("out.csv", shuffled.out() + "1¶"))
                .status())
        .isEqualTo(1);
  }

  @Test
  void noValueLeavesTheFolderOrMeetsAnother() throws IOException {
    String tooLong = "\303\251/".repeat(200);
    List<String> values =
        List.of(
            "..",
            "../../x",
            "",
            " ",
            "A",
            "a",
            "50%",
            "50%25",
            "a=b",
            "__HIVE_DEFAULT_PARTITION__",
            tooLong + "1",
            tooLong + "2");
    Path input =
        write(
            "in.csv",
            "k,n¶" + values.stream().map(value -> value + ",1¶").collect(Collectors.joining()));
    Path folder = directory.resolve("out");

    assertThat(run("sort --partition-by 1 --header 1 --output-dir", folder, input).err())
        .hasLineCount(1)
        .contains("were shortened");

    assertThat(PartFiles.names(directory)).containsExactly("in.csv", "out");
    assertThat(PartFiles.names(folder))
        .hasSize(values.size() + 1)
        .contains("k=..", "k=..%2F..%2Fx", "k=__HIVE_DEFAULT_PARTITION__", "k=50%25", "k=a%3Db");
    assertThat(Json.read(Files.readString(folder.resolve("_manifest.json"))).objects("parts"))
        .allMatch(part -> part.text("name").endsWith(".csv"))
        .map(part -> part.object("partition").text("k"))
        .containsAll(values.subList(0, 10));
    assertThat(run("validate --partition-by k --against", input, folder).status()).isZero();
  }

  @Test
  void partitionsReplaceOnlyTheirOwnKind() throws IOException {
    Path folder = directory.resolve("out");
    String sort = "sort --partition-by id --partition-by ts --by v --output-dir";
    run(sort, folder, write("old.csv", "id,ts,v¶c,9,x¶"));

    assertThat(run(sort, folder, write("in.csv", ROWS))).isEqualTo(Outcome.printing(""));
    assertThat(PartFiles.names(folder)).containsExactly("_manifest.json", "id=a", "id=b");
    assertThat(run("sort --by v", folder.resolve("id=a")))
        .isEqualTo(Outcome.printing(unfold("id,ts,v¶a,1,w¶a,5,y¶")));

    Path part = folder.resolve("id=b/ts=2/part-00003.csv");
    Path moved = Files.move(part, directory.resolve("moved"));
    run("sort --by v", folder.resolve("id=b")).assertFailed("part-00003.csv");
    Files.move(moved, part);

    Path notes = write("out/id=a/ts=1/notes", "mine");
    run(sort, folder, directory.resolve("old.csv")).assertFailed("id=a/ts=1/notes");
    assertThat(notes).hasContent("mine");
    for (String command : List.of("sort --by v", "validate --by id")) {
      Outcome read = run(command, folder);
      assertThat(read.status()).isZero();
      assertThat(read.err()).contains("warning: only the parts in", "such as id=a/ts=1/notes");
    }
    write("out/id=a/ts=1/part-00009.csv", "id,ts,v¶");
    run("sort --by v", folder).assertFailed("is not in _manifest.json");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '│',
      textBlock =
          """
      --keep last │ --keep needs
      --by id --keep-order │ --keep-order needs
      --by id --shuffle │ would undo the order
      --shuffle -u --keep-order │ would undo --shuffle
      -m --shuffle │ -m cannot
      --parts 2 │ --parts needs --output-dir
      --partition-by id │ --partition-by needs --output-dir
      --per id -k2 │ takes a key as -k does
      --per di --limit 1 │ has no column 'di'
      --record-size 2 --per 1 │ binary records
      -c --shuffle │ cannot be checked
      """)
  void combinationWithNoMeaningIsRefusedInOneLine(String options, String message)
      throws IOException {
    Outcome outcome = run("sort " + options, write("in.csv", ROWS));

    outcome.assertFailed(message);
    assertThat(outcome.err()).hasLineCount(1);
  }

  private Path write(String name, String text) throws IOException {
    return Shorthand.write(directory.resolve(name), text);
  }
}
