package dev.shardsort.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.shardsort.support.text.Json;
import dev.shardsort.testing.Case;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Values that hold whether or not the machine has GNU sort. In the tables a slash ends a line. */
class OrderOptionsTest {
  @TempDir Path directory;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "-t, -k1,1n | 020,0/3,0/ | 3,0/020,0/",
        "-n -k1.2 | 38/61/ | 61/38/",
        "-n -k1r | 38/61/7/ | 7/61/38/",
        "-nu | plum/4 y/date/4 x/ | plum/4 y/",
        "-ns | 123456789012345678901/123456789012345678900/-0/0/-.1/ | -.1/-0/0/123456789012345678900/123456789012345678901/",
        "-g | 3/NaN/-nan/-2/x/inf/0x10/1e4000/-inf/1e4001/ | x/NaN/-nan/-inf/-2/3/0x10/1e4000/1e4001/inf/",
        "-gs | 18446744073709551617/18446744073709551616/18446744073709551615/ | 18446744073709551615/18446744073709551617/18446744073709551616/",
        "-h | 3M/9000K/1G/-1K/-5/0G/ | -1K/-5/0G/9000K/3M/1G/",
        "-V | v10//v2/v2b/v2~rc1/ | /v2~rc1/v2/v2b/v10/",
        "-M | mar/x/JANUARY/ | x/JANUARY/mar/",
        "-t, -k1,1 -k2,2nr | y,1/x,8/x,11/ | x,11/x,8/y,1/",
        "-r | ab/abc/a/ | abc/ab/a/",
        "--count | b/a/b/ | '      1 a/      2 b/'",
        "--count -f --limit 1 | b/A/a/c/a/ | '      3 A/'",
        "-m --count | a/a/b/ | '      2 a/      1 b/'",
        "--limit 0 | a/ | ''"
      })
  void sorts(String options, String input, String expected) {
    assertThat(Outcome.of(input.replace('/', '\n'), (Object[]) ("sort " + options).split(" ")))
        .isEqualTo(Outcome.printing(expected.replace('/', '\n')));
  }

  @Test
  void bytesAreUnsignedAndPrefixComesFirst() {
    String emoji = new String("\ud83c\udf32".getBytes(UTF_8), ISO_8859_1);
    String wide = new String("\uff21".getBytes(UTF_8), ISO_8859_1);
    List<String> sorted =
        List.of("\1", "a", "a\0", "a\0\0", "a\r", "\177", "\200", wide, emoji, "\375");

    for (String options : List.of("-s", "-k1")) {
      List<String> shuffled = new ArrayList<>(sorted);
      Collections.shuffle(shuffled, new Random(1));
      assertThat(Outcome.of(String.join("\n", shuffled), "sort", options).out())
          .isEqualTo(String.join("\n", sorted) + "\n");
    }
  }

  @Test
  void shuffleKeepsEqualKeysTogetherAndRepeatsUnderSeed() {
    String input = new String(Case.lines(300, i -> "key" + i % 50), UTF_8);
    String seeded = Outcome.of(input, "sort", "-R", "--seed", 5).out();

    assertThat(Outcome.of(seeded, "sort", "-mu").out().lines()).hasSize(50);
    assertThat(
            Outcome.of(input, "sort", "-R", "--seed", 5, "--mode", "multicore", "--shards", 4)
                .out())
        .isEqualTo(seeded);
    assertThat(Outcome.of(input, "sort", "-R", "--seed", 6).out()).isNotEqualTo(seeded);
    assertThat(Outcome.of(input, "sort", "-R").out())
        .isNotEqualTo(Outcome.of(input, "sort", "-R").out());
  }

  @Test
  void checkStopsAtTheFirstDisorder() {
    assertThat(Outcome.of("a\nc\nb\na\n", "sort", "-c"))
        .isEqualTo(new Outcome(1, "", "sort: -:3: disorder: b\n"));
    assertThat(Outcome.of("a\na\n", "sort", "-Cu")).isEqualTo(new Outcome(1, "", ""));
  }

  @Test
  void mergesMoreFilesThanItOpensAtOnce() throws IOException {
    StringBuilder names = new StringBuilder();
    for (int i = 0; i < 200; i++) {
      names
          .append(Files.writeString(directory.resolve("@" + i), "a " + i + "\nb " + i))
          .append('\0');
    }
    byte[] expected = Case.lines(400, i -> (i < 200 ? "a " : "b ") + i % 200);

    assertThat(Outcome.of(names.toString(), "sort", "-ms", "-k1,1", "--files0-from=-"))
        .isEqualTo(Outcome.printing(new String(expected, UTF_8)));
  }

  @Test
  void limitHoldsOnlyItsRecordsAndCompressionShrinksSpills() throws IOException {
    String input = new String(Case.lines(100_000, i -> "line " + (999_999 - i)), UTF_8);

    assertThat(spilledBytes(input, "--limit=3")).isLessThan(input.length() / 1000);
    assertThat(spilledBytes(input, "--compress-program=gzip"))
        .isPositive()
        .isLessThan(spilledBytes(input, "-s") / 3);
  }

  private long spilledBytes(String input, String option) throws IOException {
    Path report = directory.resolve("report");
    assertThat(Outcome.of(input, "sort", "-S0", option, "--report", report).out())
        .startsWith("line 900000\nline 900001\n");
    return Json.read(Files.readString(report)).number("spilledBytes");
  }
}
