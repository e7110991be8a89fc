package dev.shardsort.cli;

import static dev.shardsort.cli.Shorthand.run;
import static dev.shardsort.cli.Shorthand.unfold;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Guesses that later rows overturn or cast doubt on. In a case ¶ is LF and → is a tab. */
class GuessesTest {
  @TempDir Path directory;

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '│',
      quoteCharacter = '`',
      textBlock =
"""
BED without a header │ a.bed │ --by 1:natural │ X→5→9¶2→5→9¶ │ 2→5→9¶X→5→9¶
BED with a header │ a.bed │ --by start │ chrom→start¶c→10¶c→9¶ │ chrom→start¶c→9¶c→10¶
SAM without quotes │ a │ --by 4 │ @HD→VN:1.6¶a→0→c→9→"I¶b→0→c→7→I"¶ │ @HD→VN:1.6¶b→0→c→7→I"¶a→0→c→9→"I¶
SAM by its sequences │ a │ --by 3:listed │ @SQ→SN:z¶@SQ→SN:y¶a→0→*→0¶b→0→y→1¶c→0→z→1¶ │ @SQ→SN:z¶@SQ→SN:y¶c→0→z→1¶b→0→y→1¶a→0→*→0¶
sequences under -u │ a.gff3 │ --by 4 -u │ c→.→g→9¶c→.→g→1¶##FASTA¶>c¶TT¶TT¶AA¶ │ c→.→g→1¶c→.→g→9¶##FASTA¶>c¶TT¶TT¶AA¶
syslog │ a.log │ --by 1 │ Oct  1 01:00:00 h a¶Sep 30 23:00:00 h b c¶Sep 30 09:00:00 h d¶ │ Sep 30 09:00:00 h d¶Sep 30 23:00:00 h b c¶Oct  1 01:00:00 h a¶
an offset │ a.log │ --by 2 │ a [26/Oct/2025:02:10:00 +0100] 1¶b [26/Oct/2025:02:50:00 +0200] 2¶ │ b [26/Oct/2025:02:50:00 +0200] 2¶a [26/Oct/2025:02:10:00 +0100] 1¶
milliseconds after a comma │ a.log │ --by 1 │ 2025-01-01 10:00:00,900 a¶2025-01-01 10:00:00,100 b¶ │ 2025-01-01 10:00:00,100 b¶2025-01-01 10:00:00,900 a¶
a line without a time │ a.log │ --by 1 │ 2025-01-01 restart¶2025-01-01 10:00:09 a b¶2025-01-01 09:00:00 c d¶ │ 2025-01-01 restart¶2025-01-01 09:00:00 c d¶2025-01-01 10:00:09 a b¶
          brackets │ a.log │ --by 1 │ [2026-03-01 10:00:09][INFO] a¶[2026-03-01 09:00:09][INFO] c¶ │ [2026-03-01 09:00:09][INFO] c¶[2026-03-01 10:00:09][INFO] a¶
          Java's logging │ a.log │ --by 1 │ Mar 1, 2026 1:00:09 PM a b¶Dec 11, 2025 10:00:09 AM b c¶ │ Dec 11, 2025 10:00:09 AM b c¶Mar 1, 2026 1:00:09 PM a b¶
          commas in messages │ a.log │ --by 1 │ 2026-03-01 10:00:09 ERROR a, b¶2026-03-01 10:00:01 INFO c, d¶ │ 2026-03-01 10:00:01 INFO c, d¶2026-03-01 10:00:09 ERROR a, b¶
          the day first │ a.log │ --by 1 │ 14 Mar 2026 10:00:09 a¶15 Feb 2026 09:00:09 b¶ │ 15 Feb 2026 09:00:09 b¶14 Mar 2026 10:00:09 a¶
          a count is no time │ a.log │ --by 1 │ 2025-01-01 1230 a¶2025-01-01 1100 b¶ │ 2025-01-01 1230 a¶2025-01-01 1100 b¶
regions │ a.csv │ --by t │ t,n¶2025-06-10 04:00 Europe/London,1¶2025-06-10 09:00 Asia/Tokyo,2¶ │ t,n¶2025-06-10 09:00 Asia/Tokyo,2¶2025-06-10 04:00 Europe/London,1¶
Spanish times │ a.csv │ --by t │ t,n¶2025-03-14 01:45 p. m.,1¶2025-03-14 09:15 a. m.,2¶ │ t,n¶2025-03-14 09:15 a. m.,2¶2025-03-14 01:45 p. m.,1¶
months │ a.csv │ --by m │ m;n¶01.2024;5¶11.2023;4¶ │ m;n¶11.2023;4¶01.2024;5¶
tabs that guard cells │ a.csv │ --by 2 │ a,b,c,d¶x→,10,1→, ,¶y→,9,2→, ,¶ │ a,b,c,d¶y→,9,2→, ,¶x→,10,1→, ,¶
many titles │ a.csv │ --by 1 │ z¶y¶x¶w¶v¶n,k¶10,a¶9,b¶ │ z¶y¶x¶w¶v¶n,k¶9,b¶10,a¶
""")
  void cleanFileIsReadRightlyInSilence(
      String name, String file, String options, String input, String output) throws IOException {
    assertThat(run("sort " + options, write(file, input)))
        .isEqualTo(Outcome.printing(unfold(output)));
    assertThat(run("sort -c " + options, write(file, output))).isEqualTo(Outcome.printing(""));
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '│',
      quoteCharacter = '`',
      textBlock =
"""
a repeated header │ k │ k,n¶b,1¶k,n¶a,2¶ │ repeats the header │ line 3
a comment │ n │ k,n¶b,1¶# later¶a,2¶ │ like a comment │ line 3
mixed decimal marks │ d │ d;x¶1,200;a¶2,5;a¶0.5;a¶3.5;a¶4.25;a¶ │ 'd' is num │ --decimal
          a second track │ 2 │ track name=a¶c→2→3¶track name=b¶c→1→3¶c→4→5¶ │ like a comment │ line 3
          a section │ k │ k,n¶b,1¶[Data]¶a,2¶c,3¶ │ section │ --footer
a cell that does not fit │ n │ k,n¶a,1¶b,x¶c,3¶ │ 'n' is num │ :text
an array │ p │ {"p":[10]}¶{"p":[9]}¶ │ column 'p' │ p.0
hexadecimal │ n │ k,n¶a,0x100¶b,0xf0¶ │ column 'n' │ :text
an unknown zone │ t │ t,n¶2025-01-01 10:00 XYZ,1¶2025-01-01 11:00 QRST,2¶ │ column 't' │ --date-format
versions or dates │ v │ n,v¶a,10.1.12¶b,1.10.11¶c,2.1.10¶ │ column 'v' │ :version
a second header │ n │ n,k¶,Open answer¶77,a¶8,b¶ │ second one │ --header 2
a first row with an empty cell │ 2 │ a,¶b,2¶c,1¶ │ may be data │ --no-header
half a character │ c │ n|c¶\203|\203X\203g|b¶\216R\223c\215H|a¶ │ two bytes │ --encoding Shift_JIS
""")
  void doubtIsNamedWithItsOption(
      String name, String column, String input, String doubt, String option) throws IOException {
    Outcome outcome = run("sort --by " + column, write("a", input));

    assertThat(outcome.err().lines()).singleElement().asString().contains(doubt, option);
    assertThat(outcome.out()).hasSameSizeAs(input);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '│',
      textBlock =
"""
01/02/2025 │ 02/01/2025 │ 01/13/2025 │ --date-format, such as MM/dd/yyyy
900 │ 1000 │ 1.5K │ --by v:size
900 │ 1000 │ 1,5 │ --decimal ,
""")
  void lastRowOverturnsTheGuess(String less, String greater, String last, String option)
      throws IOException {
    String filler = "|" + "x".repeat(2000) + "¶";
    String rows = "v|t¶" + (greater + filler + less + filler).repeat(1100) + last + "|¶";
    Path file = write("a.csv", rows);
    Path sorted = directory.resolve("sorted.csv");

    assertThat(run("sort --by v -o", sorted, file)).isEqualTo(Outcome.printing(""));

    assertThat(Files.readAllLines(sorted).stream().map(row -> row.split("\\|")[0]).distinct())
        .containsSubsequence(less, greater)
        .contains(last);
    assertThat(run("sort -c --by v", sorted)).isEqualTo(Outcome.printing(""));
    assertThat(run("validate --by v --against", file, sorted).status()).isZero();
    assertThat(run("sort -m --by v -o", directory.resolve("merged"), sorted, sorted))
        .isEqualTo(Outcome.printing(""));
    Outcome.of(unfold(rows), "sort", "--by", "v").assertFailed(option);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '│',
      value = {
        "2026-03-01│2026-03-01 09:00:00│2026-03-01 10:00:00",
        "2026-03-01 01:00:00│2026-03-01 10:00:00 +0200│2026-03-01 09:00:00 +0000",
        "2026-03-01 01:00:00│2026-03-01 09:00:00 EST│2026-03-01 08:00:00 PST",
        "2026-03-01 01:00:00│2026-03-01 10:00:00 Asia/Dubai│2026-03-01 08:00:00 GMT-0500",
        "[01/Mar/2026:01:00:00]│[01/Mar/2026:10:00:00]│[01/Mar/2026:08:00:00 -0700]",
        "2026/03/01│2026/03/01 11:00:00 AM│2026/03/01 01:00:00 PM"
      })
  void dateTakesInWhatTheFirstRowsLack(String usual, String earlier, String later)
      throws IOException {
    String top = (usual + " x y z¶").repeat(600);
    assertThat(run("sort --by 1:date", write("a.log", top + later + " a¶" + earlier + " b¶")))
        .isEqualTo(Outcome.printing(unfold(top + earlier + " b¶" + later + " a¶")));
  }

  @Test
  void shortPipeIsReadAgain() {
    assertThat(Outcome.of(unfold("v¶" + "900¶".repeat(1500) + "1K¶10¶"), "sort", "--by", "v"))
        .isEqualTo(Outcome.printing(unfold("v¶10¶" + "900¶".repeat(1500) + "1K¶")));
  }

  @Test
  void datesThatNoFileSettlesAreRefusedIfTheOrderDepends() throws IOException {
    Path first = write("a", "d,n¶03/04/2025,1¶");

    assertThat(run("sort --by d", first, write("b", "d,n¶03/03/2025,2¶")))
        .isEqualTo(Outcome.printing(unfold("d,n¶03/03/2025,2¶03/04/2025,1¶")));
    run("sort --by d", first, write("b", "d,n¶04/01/2025,2¶")).assertFailed("--date-format");
  }

  @Test
  void lateBytesOfAnotherEncodingAreReadAsThat() throws IOException {
    String rows = "k,t¶" + ("a," + "x".repeat(1000) + "¶").repeat(1100);

    assertThat(run("sort --by k", write("a", rows + "\212,¶\351,¶")))
        .isEqualTo(Outcome.printing(unfold(rows + "\351,¶\212,¶")));
  }

  @Test
  void memberMayFirstAppearInLaterFile() throws IOException {
    Path first = write("a", "{\"a\":1}¶");
    Path later = write("b", "{\"b\":10}¶{\"b\":9}¶");

    assertThat(run("sort --by b", first, later))
        .isEqualTo(Outcome.printing(unfold("{\"b\":9}¶{\"b\":10}¶{\"a\":1}¶")));
    run("sort --by c", first, later).assertFailed("has no column 'c'");
  }

  @Test
  void laterFileWithAnotherDelimiterIsRefused() throws IOException {
    run("sort --by 1", write("a", "1,a¶3,c¶"), write("b", "2;b¶10;d¶"))
        .assertFailed("another delimiter");
  }

  @Test
  void rareCellsDecideWhereverTheyStand() throws IOException {
    String usual =
        IntStream.range(0, 2000)
            .mapToObj(i -> i % 24 + ":" + (10 + i % 50) + "¶")
            .collect(Collectors.joining());
    String rare = "1:02:03¶99:10¶";

    assertThat(run("sort --by v", write("a", "v¶" + usual + rare)))
        .isEqualTo(run("sort --by v", write("b", "v¶" + rare + usual)));
  }

  @Test
  void mergeWarnsOfInputOutOfOrder() throws IOException {
    Outcome outcome = run("sort -m --by n", write("a", "k,n¶a,1¶"), write("b", "k,n¶b,10¶c,9¶"));

    assertThat(outcome.err().lines())
        .singleElement()
        .asString()
        .contains("out of order by column 'n'", "b, line 3");
    assertThat(outcome.out()).hasLineCount(4);
  }

  private Path write(String name, String text) throws IOException {
    return Shorthand.write(directory.resolve(name), text);
  }
}
