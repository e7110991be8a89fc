package dev.shardsort.cli;

import static dev.shardsort.cli.Shorthand.run;
import static dev.shardsort.cli.Shorthand.unfold;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What stands on top of a job's later files. In a case ¶ is LF and → is a tab. */
class LaterFilesTest {
  @TempDir Path directory;

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '§',
      quoteCharacter = '`',
      textBlock =
          """
      rows above the header § --by qty § name,qty¶fig,3¶ § apple,7¶kiwi,5¶name,qty¶plum,2¶ § line 1: 'apple,7'
      rows of text § --by name § name,kind¶fig,x¶ § apple,y¶name,kind¶plum,z¶ § line 1: 'apple,y'
      a row with a bad cell § --by qty § name,qty¶fig,3¶ § apple,many¶name,qty¶plum,2¶ § 'apple,many'
      a row with empty cells § --by qty § name,qty,bin¶fig,3,a¶ § apple,,¶name,qty,bin¶plum,2,b¶ § 'apple,,'
      a short row § --by qty § name,qty,bin¶fig,3,a¶ § apple,7¶name,qty,bin¶plum,2,b¶ § 'apple,7'
      a row below a title § --by qty § Fruit¶name,qty¶fig,3¶ § Fruit¶apple,7¶name,qty¶plum,2¶ § line 2: 'apple,7'
      one column § --by name § name¶fig¶ § apple¶name¶plum¶ § 'apple'
      a row in the place of units § --by t --header 2 § t,heat¶s,K¶1,2¶ § t,heat¶3,4¶5,6¶ § line 2: '3,4'
      a row like a comment § --by 2 § a,1¶b,2¶ § # 1 hit,7¶# end¶c,3¶ § --comment
      a row among comments § --by 2 § a,1¶b,2¶ § #f00,7¶#note¶c,3¶ § line 1: '#f00,7'
      between blanks § --by qty § name qty¶fig 3¶ § apple 7¶name qty¶plum 2¶ § 'apple 7'
      """)
  void possibleRowStopsTheJob(
      String name, String options, String first, String later, String message) throws IOException {
    Path a = write("a", first);
    Path b = write("b", later);
    for (String how : List.of("--mode=sequential", "--mode=multicore", "-m", "--limit=9")) {
      run("sort " + how + " " + options, a, b).assertFailed(message);
    }
    run("validate " + options, a, "--against", a, "--against", b).assertFailed(message);
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '§',
      quoteCharacter = '`',
      textBlock =
          """
      the same top § --by n § # made by x¶Fruit¶¶k,n¶ § # made by x¶Fruit¶¶k,n¶ §
      less on top § --by n § # made by x¶Fruit¶k,n¶ § K,N¶ §
      a declared delimiter § --by n § k,n¶ § sep=,¶k,n¶ §
      another title § --by n § Fruit in May¶k,n¶ § Fruit in June¶k,n¶ § line 1: 'Fruit in June'
      a title from a spreadsheet § --by n § May,¶k,n¶ § June,¶k,n¶ § 'June,'
      a label § --by n § Account:,12¶k,n¶ § Account:,34¶k,n¶ § 'Account:,34'
      other units § --by n --header 2 § k,n¶-,kg¶ § k,n¶-,g¶ § line 2: '-,g'
      other comments § --by n § # one¶k,n¶ § # one¶# two¶# three¶k,n¶ § 2 comment or title lines
      comments by option § --by n --comment % § k,n¶ § %c,3¶k,n¶ § '%c,3'
      comments above lines § --comment % § %a¶ § %b¶ § '%b'
      """)
  void titleIsLeftOutAndNamedIfItDiffers(
      String name, String options, String top, String laterTop, String warning) throws IOException {
    Outcome outcome =
        run("sort " + options, write("a", top + "b,2¶"), write("b", laterTop + "a,1¶"));

    assertThat(outcome.out()).as(outcome.err()).isEqualTo(unfold(top + "a,1¶b,2¶"));
    if (warning == null) {
      assertThat(outcome.err()).isEmpty();
    } else {
      assertThat(outcome.err().lines()).singleElement().asString().contains("left out", warning);
    }
  }

  @Test
  void readGroupsOfSecondSamFileAreNamed() throws IOException {
    Outcome outcome =
        run(
            "sort --by 2",
            write("a", "@HD→VN:1.6¶@RG→ID:a¶r→8→x¶r→9→x¶"),
            write("b", "@HD→VN:1.6¶@RG→ID:b¶q→1→y¶q→2→y¶"));

    assertThat(outcome.out()).isEqualTo(unfold("@HD→VN:1.6¶@RG→ID:a¶q→1→y¶q→2→y¶r→8→x¶r→9→x¶"));
    assertThat(outcome.err()).contains("1 comment or title line", "b, line 2: '@RG ID:b'");
  }

  @ParameterizedTest
  @ValueSource(strings = {"x,5¶y,1¶z,3¶", "x,5¶", "y,1¶z,3¶"})
  void loneRowOfTheFirstFileIsNoHeaderToDrop(String later) throws IOException {
    Path a = write("a", "x,5¶");
    Path b = write("b", later);

    assertThat(run("sort --by 2:num", a, b).out()).hasLineCount(1 + later.length() / 4);
  }

  @Test
  void countWarnsOfMemberWithItsName() throws IOException {
    assertThat(run("sort --by k --count", write("a", "{\"k\":1,\"count\":7}¶")).err())
        .contains("member 'count'");
  }

  @Test
  void footerThatTakesAllRowsIsNamed() throws IOException {
    run("sort --by k --footer 5", write("a", "k,n¶a,1¶")).assertFailed("lower --footer");
  }

  @Test
  void reportInsideTheOutputFolderIsRefused() throws IOException {
    Path out = directory.resolve("out");

    run("sort --output-dir", out, "--report", out.resolve("r.json"), write("a", "b¶a¶"))
        .assertFailed("give --report a name outside it");
    assertThat(out).doesNotExist();
  }

  @Test
  void emptyCommentMarkMakesRowsOfComments() throws IOException {
    assertThat(run("sort --by 2 --comment=", write("a", "a,1¶b,9¶"), write("b", "# 1 hit,7¶c,3¶")))
        .isEqualTo(Outcome.printing(unfold("a,1¶c,3¶# 1 hit,7¶b,9¶")));
  }

  @Test
  void rowAboveTheFirstHeaderIsNamed() throws IOException {
    Path file = write("a", "apple,7¶name,qty¶plum,2¶");

    assertThat(run("sort --by qty", file).err())
        .contains("'apple,7' looks like a row", "--header 2");
    assertThat(run("sort --by qty --header 2", file).err()).isEmpty();
  }

  @Test
  void outputValidatesWithTheFootersOfAllInputs() throws IOException {
    Path a = write("a", "k,n¶b,2¶Total,2¶");
    Path b = write("b", "k,n¶a,1¶Total,1¶");
    String options = "validate --by n --footer 1 --against " + a + " --against " + b;

    assertThat(run(options, write("all", run("sort --by n --footer 1", a, b).out())).status())
        .isZero();
    assertThat(run(options, write("short", "k,n¶a,1¶b,2¶Total,2¶")).status()).isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '§',
      quoteCharacter = '`',
      textBlock =
          """
      --escape \\ --footer 2 § 0,sum¶Note,e\\¶f¶
      --footer 1 § \\N,\\N,e\\¶f¶
      --escape \\ --footer 2 § 0,e\\\\¶0,f¶
      --escape ^ --footer 1 § 0,"a^"¶b"¶
      --no-quotes --footer 1 § 0,"¶
      """)
  void footerRowsAreDividedAsOtherRowsAre(String options, String footer) throws IOException {
    String command = "sort --by id:num " + options;
    String input = unfold("id,t¶2,a¶1,b¶" + footer);
    Outcome expected = Outcome.printing(unfold("id,t¶1,b¶2,a¶" + footer));

    assertThat(run(command, write("a", input))).isEqualTo(expected);
    assertThat(Outcome.of(input, (Object[]) command.split(" "))).isEqualTo(expected);
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(directory.resolve(name), unfold(text));
  }
}
