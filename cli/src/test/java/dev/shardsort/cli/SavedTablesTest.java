package dev.shardsort.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.shardsort.testing.Case;
import dev.shardsort.testing.SortContract;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Tables as programs save them. In a case ¶ is LF and → is a tab, and the rows are listed in the
 * order in which they must come out.
 */
class SavedTablesTest {
  @TempDir Path directory;

  /** The body is given to the sort in reverse. An empty warning means that nothing may be said. */
  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '§',
      quoteCharacter = '`',
      textBlock =
          """
          VCF § --by CHROM:natural --by POS § ##format=VCF¶##a=<b,c,d>¶#CHROM→POS→ID¶ § chr2→9→x;y¶chr2→10→z¶chr10→1→.¶ §
          names in a comment, by number § --by 1 § # A list¶#country-¶#code→name¶ § AD→Andorra¶AE→Emirates¶AF→Afghanistan¶ §
          short rows on top § --by 1 § # Zones¶ § 1→a→x→y¶2→b→x→z¶3→c→x→z¶4→d→x¶5→e→x¶ §
          codes, perhaps without a header § --by 1 § ZZ→+4230+00131¶ § AD→+2518-05518¶AE→-3431+06912¶ § --no-header
          VCF by number § --by 2 § ##a=<b,c>¶##d=<e,f>¶#CHROM→POS¶ § 1→9¶1→10¶ §
          SAM § --by 3 § @HD→VN:1.6¶@SQ→SN:c→LN:9¶ § r→0→9→"I¶q→0→10→II¶ §
          BED § --by 2 § browser hide all¶track name="a, b"¶ § c→9→20¶c→10→20¶ §
          Zeek § --by id.port § #separator x¶#fields→host→id.port¶#types→addr→port¶ § b→22¶a→443¶ §
          names in a comment § --by y § # made by a script, 5" wide¶# x y¶ § 2 9¶1 10¶ §
          own comments § --comment // --by n § // one, two¶k,n¶ § b,9¶a,10¶ §
          comments above lines § --comment % § % z¶% y¶ § !¶a¶ §
          rows that start with a hash § --by 2 § #hex,n¶ § #f00,9¶#00f,10¶ §
          trailing delimiter § --by 1 § id,name¶ § 9,b,¶10,a,¶ §
          two keys in one option § --by k,n:desc § k,n¶ § a,10¶a,9¶b,11¶ §
          name with a colon § --by at:date:desc § k,at:date¶ § a,2025-01-01¶b,2024-01-01¶ §
          blanks § --by 1 § ¶ § 9   pear tree¶10  fig tree¶ §
          command line at the end § --by PID § USER PID CMD¶ § root 9 sh -c "a¶ann 10 vi¶ §
          aligned § --by STATUS § ID NO   AGE           STATUS¶ § 1234567 2 hours ago   down¶7654321               up 3 days¶ §
          one column with spaces § --by 1 § full name¶ § Ann Lee¶Ann May¶ §
          psql § --by n § k | n¶---+---¶ § b | 9¶a | 10¶ §
          no header § --by 2 § ¶ § fig,4¶pear,12¶plum,30¶ §
          no header, a cell like the number § --by 1 § ¶ § 3,9¶5,2¶7,1¶ §
          no header, semicolons § --by 2 § ¶ § b;9,5¶a;10,5¶ §
          years as names § --by 2 § land,2019,2020¶ § b,9,8¶a,10,7¶ §
          one year as a name § --by 2 § land,2019¶ § b,9¶a,10¶ § --no-header
          pandas § --by 2 § ,0¶ § 1,9¶0,10¶ §
          R § --by mpg § "mpg" "cyl"¶ § "b" 9 8¶"a" 10 4¶ §
          R without quotes § --by mean § mean→sd¶ § g2→9→8¶g1→10→4¶ § one cell short
          units, or a row of unknowns § --by t:text § t,heat¶ § 10,1¶20,3¶9,2¶s,K¶ § --header 2
          units, settled § --by t --header 2 § t,heat¶s,K¶ § 9,2¶10,1¶ §
          title in the second column § --by 2 § ,Shares,¶area,a,b¶ § x,9%,1%¶y,10%,1%¶ §
          MySQL § --by 1 § ¶ § 1→x→2¶2→a\\¶b→\\N¶3→y→1¶ §
          escaped quotes § --by n § k,n¶ § "a \\"b\\", c",9¶"d",10¶ §
          escape given § --by k --escape ^ § k,n¶ § a^,b,1¶a-,2¶ §
          paths § --by n § n,dir¶ § 9,"D:\\"¶10,"C:\\x\\"¶ §
          space before a quote § --by n § k, t, n¶ § a, "x, y", 9¶b, z, 10¶ §
          Python's JSON § --by n § ¶ § {"n":-Infinity}¶{"n":9,"x":NaN}¶{"n":Infinity}¶{"n":NaN}¶ §
          placeholders § --by v § k,v¶ § a,9¶b,10¶c,#N/A¶d,***¶e,-¶f,..¶g,NaN¶h,\\N¶ §
          NA is a word § --by c:text § c,n¶ § DE,1¶NA,2¶NL,3¶ §
          NA may be a code § --by c § c,n¶ § DE,1¶NL,3¶NA,2¶ § :text
          null is a word § -u --by w:text § ¶ § {"w":"null"}¶{"w":"z"}¶{"w":null}¶ §
          German thousands § --by v § k→v¶ § a→950¶b→1.200¶ § --decimal
          pattern and a time § --by v --date-format dd/mm/yyyy § v¶ § 03/01/2025 9:00¶03/01/2025 10:00¶02/03/2025¶ §
          pattern that does not fit § --by v --date-format dd.MM.yyyy § v¶ § 2025-01-03¶2025-02-01¶ § --date-format
          French § --by v --locale fr § v¶ § 15 janvier 2025¶3 févr. 2025¶1er août 2025¶ §
          French without a locale § --by v § v¶ § 15 janvier 2025¶3 février 2025¶ § --locale
          """)
  void sorts(String name, String options, String top, String body, String warning) {
    String header = top.equals("¶") ? "" : unfold(top);
    List<String> rows = new ArrayList<>(List.of(unfold(body).split("(?<=[^\\\\]\n)")));
    Collections.reverse(rows);

    Outcome outcome = sort(options, header + String.join("", rows));

    assertThat(outcome.out()).as(outcome.err()).isEqualTo(bytes(header + unfold(body)));
    assertWarned(outcome, warning);
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '§',
      textBlock =
          """
          -inf < -5 < 3 < Infinity §
          6:00:00 < 9:20:00 < 25:10:00 §
          12:05 AM < 9:30 am < 12:00 PM < 1 PM §
          59:30 < 1:02:03 §
          Sun Dec  4 20:47:17 2005 < Fri Jan 06 01:00:00 UTC 2006 < Sat Jan 07 01:00:00 +0000 2006 §
          [30/Sep/2025:23:00:00 +0000] < [10/Oct/2025:09:15:32 -0700] §
          Sep 30 23:00:00 < Oct  1 01:00:00 < Oct 10 01:00:00 §
          Jan  1 00:00:01 < Dec 31 23:59:59 § no year
          Wed Jan 15 2014 08:29:51 GMT+0100 (CET) < Fri Feb 07 2014 08:29:51 GMT+0100 (CET) §
          1/25/2025 9:00 AM EST < 1/25/2025 8:00 AM PST < 10/13/2025 8:00 AM EDT §
          January < February < April §
          Jan 5 < Jan 20 < Feb 10 §
          Jan 20 < Jan 25 < Feb 10 < Mar 15 § --date-format
          Nov-24 < Dec-24 < Jan-25 §
          2025年2月3日 < 2025年10月1日 §
          23-12-30 < 24-11-02 < 25-03-14 § --date-format
          25/12/23 < 14/03/24 < 03/01/25 §
          512 < 900K < 1.5M < 3 MiB < 1 GB §
          $900k < $9.5M < $1.2B §
          9 kg < 10 kg < 100kg §
          SEK 9 < SEK 10 §
          1 item < 2 items < 10 items §
          900ms < 45s < 2m30s < PT1H5M < 2 days 01:00:00 §
          9.1.1.1 < 10.0.0.7/8 < 10.0.0.10 < ::1 < ::ffff:1.2.3.4 < 2001:db8::1 §
          1.2.9 < 1.2.10 < 2.0.0-rc1 < v2.0.0 §
          1.10 < 1.2 < 1.9 § :version
          10 m < 2 km < 9 km § :natural
          10-19 < 5-9 § :natural
          chr1 < chr10 < chr2 §
          12 Main St < 3 High St §
          """)
  void infers(String ascending, String warning) {
    List<String> rows =
        new ArrayList<>(Stream.of(ascending.split(" < ")).map(cell -> "k," + cell + "\n").toList());
    String expected = "k,v\n" + String.join("", rows);
    Collections.reverse(rows);

    Outcome outcome = sort("--by v", "k,v\n" + String.join("", rows));

    assertThat(outcome.out()).as(outcome.err()).isEqualTo(bytes(expected));
    assertWarned(outcome, warning);
  }

  @ParameterizedTest
  @ValueSource(strings = {"day,n¶Jan 1 2000,3¶Feb 1 2000,4¶", "a, b, c→n¶x→1¶y→3¶"})
  void columnBeyondTheLastIsNotFoundByAnotherDelimiter(String table) {
    sort("--by 3", unfold(table)).assertFailed("no column");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Total,19",
        "(2 rows)",
        "\"Source: the census, 2020\",",
        "Sum:,19¶¶Note: provisional"
      })
  void footerIsNoticedAndKept(String footer) {
    String input = unfold("k,n¶b,9¶a,10¶" + footer + "¶");
    int rows = footer.contains("¶") ? 2 : 1;

    assertWarned(sort("--by k", input), "--footer " + rows);
    assertWarned(sort("--by k --footer 0", input), null);
    assertThat(sort("--by n:desc --footer " + rows, input))
        .isEqualTo(Outcome.printing(unfold("k,n¶a,10¶b,9¶" + footer + "¶")));
  }

  @Test
  void footerIsNoRecordForMergeCheckAndValidate() throws IOException {
    Path first = Files.writeString(directory.resolve("first"), "b\nd\n1 more");

    assertThat(Outcome.of("c\n2 more\n", "sort", "-m", "--footer", 1, "--limit", 2, first, "-"))
        .isEqualTo(Outcome.printing("b\nc\n1 more\n2 more\n"));
    assertThat(Outcome.of("", "sort", "-c", "--footer", 1, first)).isEqualTo(Outcome.printing(""));
    assertThat(Outcome.of("", "validate", "--footer", 1, first).out()).startsWith("Records: 2");
    Outcome.of("row\n".repeat(400_000), "sort", "--footer", 300_000)
        .assertFailed("the footer must lie within");
  }

  @ParameterizedTest
  @ValueSource(strings = {"--shards=7", "--limit=5", "-m"})
  void uniqueSaysWhenOnlyTheInferredTypeMadeRowsEqual(String option) {
    String rows = "v,n\n" + "1.1,a\n".repeat(200_000);

    assertWarned(sort("-u --by v " + option, rows), null);
    assertWarned(sort("-u --by v " + option, rows + "1.10,b\n"), "-u dropped 1 row");
    assertWarned(sort("-u --by v:num " + option, rows + "1.10,b\n"), null);
  }

  @ParameterizedTest
  @ValueSource(strings = {"3→a\\¶b¶", "3→a\\→b¶"})
  void recordThatIsTornBeyondTheFirstRowsIsNoticed(String late) {
    assertThat(sort("--by n", unfold("n→k¶" + "1→x¶".repeat(300_000) + late)).err())
        .contains("--escape");
  }

  @Test
  void commentsMayBeLongerThanTheSample() {
    String top = "##contig=<ID=1,length=1000>\n".repeat(100_000) + "#CHROM\tPOS\n";

    SortContract.assertSame(
        Case.bytes(sort("-u --by POS", top + "1\t10\n1\t9\n").out()),
        Case.bytes(top + "1\t9\n1\t10\n"));
  }

  @Test
  void messagesNameTheCause() {
    sort("--by n", "[{\"n\":1}]\n").assertFailed("one JSON array");
    sort("--by n", "[\n {\"n\":1}\n]\n").assertFailed("one JSON array");
    String cyrillic =
        new String("имя;год\nа;1\n".getBytes(Charset.forName("windows-1251")), ISO_8859_1);
    Outcome.of(cyrillic, "sort", "--by", "год").assertFailed("--encoding windows-1251");
  }

  private static void assertWarned(Outcome outcome, String warning) {
    assertThat(outcome.status()).as(outcome.err()).isZero();
    if (warning == null) {
      assertThat(outcome.err()).isEmpty();
    } else {
      assertThat(outcome.err().lines()).singleElement().asString().contains(warning);
    }
  }

  private static Outcome sort(String options, String input) {
    return Outcome.of(bytes(input), (Object[]) ("sort " + options).split(" "));
  }

  private static String bytes(String text) {
    return new String(text.getBytes(UTF_8), ISO_8859_1);
  }

  private static String unfold(String text) {
    return text.replace('¶', '\n').replace('→', '\t');
  }
}
