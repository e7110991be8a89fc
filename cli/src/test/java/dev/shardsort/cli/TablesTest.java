package dev.shardsort.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.shardsort.testing.Case;
import dev.shardsort.testing.Cases;
import dev.shardsort.testing.SortContract;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Files as people save them. In the tables ¶ is LF and ¬ is CR, and text is one character a byte.
 */
class TablesTest {
  @TempDir Path directory;

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '`',
      value = {
        "--header 1 # top¶z¶a # top¶a¶z¶",
        "--by n # k,n¶\"p,8\",2¶q,1¶ # k,n¶q,1¶\"p,8\",2¶",
        "--by k # k,v¶z,\"1¶a,\"\"2\"\"\"¶m,5\" disk¶ # k,v¶m,5\" disk¶z,\"1¶a,\"\"2\"\"\"¶",
        "--by no # ï»¿\"no\",v¶0200,x¶31,y¶ # ï»¿\"no\",v¶31,y¶0200,x¶",
        "--by cost # what;cost¬¶a;2.100,25¬¶b;4,5 # what;cost¬¶b;4,5¬¶a;2.100,25¬¶",
        "--by n # sep=|¬k| N ¬a|10¬¬b¬c|9¬ # sep=|¬k| N ¬c|9¬a|10¬b¬",
        "--by left # Parts, March¶¶Name,Left,Bin¶a,12,x¶b,3,y¶ # Parts, March¶¶Name,Left,Bin¶b,3,y¶a,12,x¶",
        "--by 2 # Parts,,¶Name,Left,Bin¶a,12,x¶b,3,y¶ # Parts,,¶Name,Left,Bin¶b,3,y¶a,12,x¶",
        "--by 1 # id,¶2,x¶1,y¶ # id,¶1,y¶2,x¶",
        "--by 3 # Account:,123¶name,city,n¶a,y,10¶b,x,2¶ # Account:,123¶name,city,n¶b,x,2¶a,y,10¶",
        "--by 2 --no-header # a,12¶b,3¶ # b,3¶a,12¶",
        "--by n:desc # k,n¶a,null¶b,1¶c,N/A¶d,2¶e,¶ # k,n¶d,2¶b,1¶a,null¶c,N/A¶e,¶",
        "--by n -r # k,n¶a,1¶b,NA¶c,2¶d,1¶ # k,n¶c,2¶a,1¶d,1¶b,NA¶",
        "--by on # k,on¶a,01/04/2026¶b,30/03/2026¶ # k,on¶b,30/03/2026¶a,01/04/2026¶",
        "--by on --date-format MM/dd/yyyy # on¶04/01/2026¶01/05/2026¶ # on¶01/05/2026¶04/01/2026¶",
        "--by n # n¶10,5¶¶9,5¶ # n¶9,5¶10,5¶¶",
        "--by k # k,n¶\u0080,1¶é,2¶ # k,n¶é,2¶\u0080,1¶",
        "--by k # k\tn¶\"Weird\" Al\t1¶\"open\t2¶ # k\tn¶\"Weird\" Al\t1¶\"open\t2¶",
        "--by k -u # k,n¶b,1¶a,2¶\"b\",3¶ # k,n¶a,2¶b,1¶",
        "--by k --count # k;n¶b;1¶a;2¶b;3¶ # count;k;n¶1;a;2¶2;b;1¶",
        "--by u.id # {\"u\":{\"id\":10}}¶¶{}¶{\"x\":1, \"u\":{\"id\":9}} # {\"x\":1, \"u\":{\"id\":9}}¶{\"u\":{\"id\":10}}¶{}¶",
        "--by k:num --count # {\"k\":1}¶{\"k\":1.0}¶ # {\"k\":1,\"count\":2}¶",
        "--by k # k,n # k,n¶",
        "-k1,1 --locale de # b¶Ã¤¶B¶ # Ã¤¶b¶B¶",
        "-s # ï»¿b¶a¶ # ï»¿a¶b¶",
        "--encoding binary # ï»¿b¶a¶ # a¶ï»¿b¶"
      })
  void sorts(String options, String input, String expected) {
    assertThat(sort(options, input)).isEqualTo(Outcome.printing(unfold(expected)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '`',
      value = {
        "--by on # k,on¶a,04/05/2026¶b,05/01/2026¶ # '04/05/2026' in column 'on' may have its day or its month first; say which, as with --date-format",
        "--by n # k;n¶a;1.200¶b;950¶ # --decimal",
        "--by place # town,n¶a,1¶ # has no column 'place'; it has town, n",
        "--by id # {\"u\":{\"id\":1}}¶ # has no column 'id'; it has u, u.id",
        "--by k # k,v¶a,1¶b,\"open¶c,2¶ # standard input, line 3: a quote is never closed",
        "--by k # k,v¶a,1¶b,\"open¶c,\"x\"¶ # standard input, line 3: a quote is never closed",
        "--by k -c # k,v¶a,1¶b,\"open¶ # standard input, line 3: a quote is never closed",
        "--by k # {\"k\":1}¶{\"k\":1,}¶ # standard input, line 2: broken JSON",
        "--by k -n # k¶ # use --by COLUMN:TYPE"
      })
  void refuses(String options, String input, String message) {
    sort(options, input).assertFailed(message);
  }

  @ParameterizedTest
  @ValueSource(strings = {"--shards=9", "--limit=1", "-m", "--mode=multicore"})
  void linesAreNamedFarIntoPipe(String option) {
    String rows = "k,n¶" + "\"a¶b\",1¶".repeat(150_000);

    Outcome outcome = sort("--by n " + option, rows + "x,many¶" + "y,2¶".repeat(50_000) + "z,?¶");

    assertThat(outcome.status()).isZero();
    assertThat(outcome.err().lines())
        .hasSize(option.equals("-m") ? 2 : 1)
        .first()
        .asString()
        .contains("warning: 2 cells do not fit", "standard input, line 300002");
    assertThat(sort("--by n " + option, rows + "x,\"open¶" + "y,2¶".repeat(50_000)).err())
        .contains("line 300002: a quote is never closed");
  }

  @Test
  void misfitsGoBetweenValuesAndMissingCells() {
    assertThat(sort("--by n:num:desc", "n¶NA¶?¶1¶2¶").out()).isEqualTo(unfold("n¶2¶1¶?¶NA¶"));
  }

  @Test
  void columnThatNoRowHasIsNamed() {
    String rows = "{\"id\":1}¶".repeat(150_000);
    String absent = "no row has the column 'di' (the first rows have id)";

    assertThat(sort("--by id --by di:num", rows).err()).contains("warning: " + absent);
    assertThat(sort("--by di:num -c", rows).err()).contains("warning: " + absent);
    sort("--by id --by di:num -u", rows).assertFailed(absent);
    sort("--by note --count", "k,n,note¶a,1¶b,2¶").assertFailed("no row has the column 'note'");
    assertThat(sort("--by di:num -u", rows + "{\"di\":1}¶"))
        .isEqualTo(Outcome.printing(unfold("{\"di\":1}¶{\"id\":1}¶")));
    assertThat(sort("--by note -u", "k,note¶")).isEqualTo(Outcome.printing("k,note\n"));
  }

  @Test
  void nestingHasLimit() {
    sort("--by k", "{\"k\":" + "[".repeat(100_000))
        .assertFailed("nested deeper than the limit of 500");
  }

  @Test
  void severalFilesMustAgreeAndKeepTheirQuotesToThemselves() throws IOException {
    Path first = Files.writeString(directory.resolve("first.csv"), "k,n\nb,1");
    Path open = Files.writeString(directory.resolve("open.csv"), "k,n\nb,\"1\n");

    assertThat(Outcome.of("K,n\na,2\n", "sort", "--by", "k", first, "-"))
        .isEqualTo(Outcome.printing("k,n\na,2\nb,1\n"));
    Outcome.of("n,k\n2,a\n", "sort", "--by", "k", first, "-")
        .assertFailed("standard input has the header [n, k], not [k, n]");
    Outcome.of("k,n\na,2\"\n", "sort", "--by", "k", open, "-")
        .assertFailed("open.csv, line 2: a quote is never closed");
  }

  @Test
  void typesComeFromTheFirstFileThatHasRows() throws IOException {
    Path mark = Files.writeString(directory.resolve("mark.csv"), "\ufeff");
    Path header = Files.writeString(directory.resolve("header.csv"), "k,n\n");

    assertThat(Outcome.of("k,n\na,10\nb,9\n", "sort", "--by", "n", mark, header, "-", mark))
        .isEqualTo(Outcome.printing("k,n\nb,9\na,10\n"));
    assertThat(sort("--by n", "k,n¶" + "a,¶".repeat(400_000) + "b,10¶c,9¶").out())
        .startsWith("k,n\nc,9\nb,10\n");
    sort("--by n", "k,n¶" + "a,¶".repeat(1_500_000) + "b,x¶").assertFailed("--by n:text");
  }

  @Test
  void lateStrayQuoteBetweenTabsJoinsNoRows() {
    String plain = "k\tv¶" + "a\tx¶".repeat(300);

    assertThat(sort("--by k", plain + "d\t\"open¶c\t\"Hi\" there¶").out())
        .isEqualTo(unfold(plain + "c\t\"Hi\" there¶d\t\"open¶"));
  }

  @Test
  void checkAndValidateSkipTheHeader() throws IOException {
    Path input = Files.writeString(directory.resolve("in.csv"), "n,k\n10,a\n\n9,b");

    assertThat(
            Outcome.of("n,k\n9,b\n10,a\n", "validate", "-", "--by", "n", "--against", input)
                .status())
        .isZero();
    assertThat(Outcome.of("n,k\n10,a\n9,b\n", "sort", "-c", "--by", "n"))
        .isEqualTo(new Outcome(1, "", "sort: -:3: disorder: 9,b\n"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"out.gz", "out.zst", "out.xz", "out.bz2", "out.lz4"})
  void archivesRoundTripAndCutOnesAreErrors(String name) throws IOException {
    Path archive = directory.resolve(name);
    Case large = Cases.randomLines(40_000);
    Outcome.of(new String(large.files().get(0), ISO_8859_1), "sort", "-o", archive);
    assertThat(Files.size(archive)).isLessThan(large.expected().length);
    SortContract.assertSame(
        Case.bytes(Outcome.of("", "sort", "-m", archive).out()), large.expected());

    Outcome.of("b\na\n", "sort", "-o", archive);
    String member = new String(Files.readAllBytes(archive), ISO_8859_1);
    assertThat(Outcome.of(member + member, "sort", "--by", 1, "--no-header"))
        .isEqualTo(Outcome.printing("a\na\nb\nb\n"));
    for (int length = 1; length < 2 * member.length(); length++) {
      if (length % member.length() != 0) {
        Files.write(archive, Case.bytes((member + member).substring(0, length)));
        Outcome.of("", "sort", archive).assertFailed("cannot read " + archive);
      }
    }
  }

  @Test
  void plainLinesAreDecompressedOnlyByName() throws IOException {
    Path archive = directory.resolve("out.xz");
    Outcome.of("b\na\n", "sort", "-o", archive);
    String compressed = new String(Files.readAllBytes(archive), ISO_8859_1);

    assertThat(Outcome.of(compressed, "sort").err()).contains("seems to be compressed with xz");
    assertThat(Outcome.of("BZh9 b\nBZh9 a\n", "sort"))
        .isEqualTo(Outcome.printing("BZh9 a\nBZh9 b\n"));
    Outcome.of("b\na\n", "sort", "--encoding", "binary", "-o", archive);
    assertThat(archive).hasContent("a\nb\n");
  }

  @ParameterizedTest
  @ValueSource(chars = {',', '\n', '"', '\\'})
  void signWithItsTopBitSetIsText(char sign) {
    StringBuilder input = new StringBuilder();
    StringBuilder expected = new StringBuilder();
    for (int i = 0; i < 100; i++) {
      String row = (char) (sign | 0x80) + "x," + i + "\n";
      input.insert(0, row);
      expected.append(row);
    }

    assertThat(Outcome.of("k,n\n" + input, "sort", "--by", "n"))
        .isEqualTo(Outcome.printing("k,n\n" + expected));
  }

  private static Outcome sort(String options, String input) {
    return Outcome.of(unfold(input), (Object[]) ("sort " + options).split(" "));
  }

  private static String unfold(String text) {
    return text.replace('¶', '\n').replace('¬', '\r');
  }
}
