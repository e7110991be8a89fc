package dev.shardsort.cli;

import static dev.shardsort.cli.Shorthand.run;
import static dev.shardsort.cli.Shorthand.unfold;
import static org.assertj.core.api.Assertions.assertThat;

import dev.shardsort.options.CellType;
import dev.shardsort.options.Setting;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Records of several lines, folders, tables with differing columns, lists of values and long
 * delimiters.
 */
class ShapesTest {
  @TempDir Path directory;

  @Test
  void tracesAreMergedCheckedAndValidated() throws IOException {
    Path a = write("a", "top¶10:00 a¶ x¶12:00 c¶");
    Path b = write("b", " rest¶11:00 b¶ y¶ z");
    String options = " --record-start \\d --by 1";
    String merged = "top¶ rest¶10:00 a¶ x¶11:00 b¶ y¶ z¶12:00 c¶";

    assertThat(run("sort -m" + options, a, b)).isEqualTo(Outcome.printing(unfold(merged)));
    assertThat(run("sort -c" + options, write("c", merged)).status()).isZero();
    assertThat(run("sort -c" + options, write("d", "11:00 b¶ y¶10:00 a¶")).err())
        .contains("d:3: disorder");
    assertThat(
            run("validate" + options, write("c", merged), "--against", a, "--against", b).status())
        .isZero();
    assertThat(
            run(
                    "validate" + options,
                    write("e", merged.replace(" y¶", "")),
                    "--against",
                    a,
                    "--against",
                    b)
                .status())
        .isOne();
  }

  @Test
  void patternThatMatchesNothingIsRefusedAtOnce() throws IOException {
    Path file = write("a", "a".repeat(60) + "¶");

    run("sort --record-start b", file).assertFailed("no line whose start matches");
    run("sort --record-start b", write("b", "b¶"), file)
        .assertFailed("no line whose start matches");
    run("sort --record-start (", file).assertFailed("--record-start");
    run("sort --record-start (.*a){25}b", file).assertFailed("no line whose start matches");
  }

  @ParameterizedTest
  @ValueSource(strings = {"--mode=threads", "-m", "--limit=1", "--shards=3"})
  void shortLastRecordIsAnError(String how) throws IOException {
    Path cut = write("cut", "@a¶A¶+¶I¶@b¶C¶");
    Path output = directory.resolve("out");

    run("sort --record-lines 4 -o", output, how, cut)
        .assertFailed("cut, line 5: the last record has fewer than the 4 lines");
    run("sort --record-lines 4 -o", output, how, cut, write("rest", "+¶I¶"))
        .assertFailed("fewer than the 4 lines");
    assertThat(output).doesNotExist();
  }

  @Test
  void folderIsItsFilesInOrderWithoutMarkers() throws IOException {
    write("in/day=2/part-00000.csv", "k,n¶c,1¶");
    write("in/day=1/part-00000.csv", "k,n¶b,1¶");
    write("in/day=1/.part-00000.csv.crc", "junk");
    write("in/_temporary/x.csv", "k,n¶z,0¶");
    Path folder = directory.resolve("in");
    run("sort --by n", folder).assertFailed("parts may be missing");
    write("in/_SUCCESS", "");

    assertThat(run("sort --by n", folder + "/"))
        .isEqualTo(Outcome.printing(unfold("k,n¶b,1¶c,1¶")));
    assertThat(run("sort -c --by k", folder).status()).isZero();
    run("sort --as-sort", folder).assertFailed("directory");
    run("sort --by n -o", folder.resolve("all.csv"), folder).assertFailed("is inside the input");
    Files.createSymbolicLink(folder.resolve("loop"), folder);
    run("sort", folder).assertFailed("leads back");
  }

  @Test
  void recordsAreCountedByTheirFirstLines() throws IOException {
    assertThat(run("sort --record-lines 2 --count", write("a", "@r¶A¶@r¶C¶")))
        .isEqualTo(Outcome.printing(unfold("      2 @r¶A¶")));
  }

  @Test
  void firstRecordMayBeLongerThanTheSample() throws IOException {
    String chromosome = ">chr10¶" + "ACGTACGT¶".repeat(150_000);

    assertThat(run("sort --record-start > --by 1:natural", write("a", chromosome + ">chr9¶AC¶")))
        .isEqualTo(Outcome.printing(unfold(">chr9¶AC¶" + chromosome)));
  }

  @Test
  void emptyFolderIsAnError() throws IOException {
    run("sort", write("in/_SUCCESS", "").getParent()).assertFailed("it has no files");
  }

  @Test
  void columnsAreMatchedByName() throws IOException {
    Path a = write("a", "k,n¶a,2¶b¶");
    Path b = write("b", "x,n¶\"p\",1,extra");
    String union = "k,n,x¶,1,\"p\",extra¶a,2,¶b,,¶";

    run("sort --by n", a, b).assertFailed("--union-columns");
    assertThat(run("sort --union-columns --by x", a, b)).isEqualTo(Outcome.printing(unfold(union)));
    assertThat(run("sort -m --union-columns --by n", a, b))
        .isEqualTo(Outcome.printing(unfold(union)));
    assertThat(
            run(
                    "validate --union-columns --by n",
                    write("c", union),
                    "--against",
                    a,
                    "--against",
                    b)
                .status())
        .isZero();
    run("sort --union-columns --by n", a, write("d", "k;n¶c;3¶")).assertFailed("shares no column");
  }

  @Test
  void valuesFollowTheirList() throws IOException {
    Path list = write("sizes", "S→small\r¶M¶¶L¶S¶");
    Path file = write("a", "size,n¶L,1¶XL,2¶,3¶S,4¶M,5¶");

    Outcome outcome = run("sort --by size:listed:desc --value-list", list, file);

    assertThat(outcome.out()).isEqualTo(unfold("size,n¶L,1¶M,5¶S,4¶XL,2¶,3¶"));
    assertThat(outcome.err()).contains("'size' is listed", "line 3");
    run("sort --by size:listed", file).assertFailed("--value-list");
    run("sort --by size --value-list", list, file).assertFailed(":listed");
  }

  @Test
  void onlyTablesTakeLongDelimiters() throws IOException {
    Path file = write("a", "k→|→n¶a→|→10¶b→|→9¶b→|→9¶");

    assertThat(run("sort --count --by n -t \\t|\\t", file))
        .isEqualTo(Outcome.printing(unfold("count→|→k→|→n¶2→|→b→|→9¶1→|→a→|→10¶")));
    run("sort -k2 -t ::", file).assertFailed("only --by");
  }

  @Test
  void helpListsTheTypes() {
    assertThat(run("sort --help").out())
        .contains(Arrays.stream(CellType.values()).map(Setting::nameOf).toList());
  }

  private Path write(String name, String text) throws IOException {
    return Shorthand.write(directory.resolve(name), text);
  }
}
