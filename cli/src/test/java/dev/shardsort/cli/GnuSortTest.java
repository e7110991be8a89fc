package dev.shardsort.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.shardsort.testing.Case;
import dev.shardsort.testing.SortContract;
import dev.shardsort.testing.TestLocales;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Random options on awkward lines, against the machine's GNU sort. */
@DisabledOnOs(OS.WINDOWS)
class GnuSortTest {
  private static final String[] PIECES =
      ("|| |  |\t|,|,|:|0|00|1|2|9|10|007|-|-0|+|.|..|.5|5.|1.50|-1.5|"
              + "90071992547409931|90071992547409930|18446744073709551617|18446744073709551616|"
              + "e|e3|E-2|1e4932|1.2e4932|1e-4950|3e-4951|1e-4960|0x|0x1F|0x.8p1|p-2|inf|"
              + "-Infinity|K|k|M|m|G|Y|a|A|b|Z|ab|jan|FEB|Dec|~|~rc|.tar|.gz|.a1|_|\1|\177|\351|"
              + "\377|\r|1,200|1.200,5|Mai|OKT|maj|\303\244|\303\205|\344\270\255|e\314\201")
          .split("\\|");

  @AutoClose private static GnuSort gnuSort;

  @TempDir Path directory;
  private String locale = "C";

  @BeforeAll
  static void startGnuSort(@TempDir Path scratch) throws IOException {

    gnuSort = new GnuSort(scratch);
    assumeTrue(
        gnuSort.run("C", "", List.of("--version")).out().startsWith("sort (GNU coreutils) 9.1"),
        "the orders are those of GNU sort 9.1, which this machine does not have");
  }

  @AfterEach
  void forgetLocale() {
    System.clearProperty("shardsort.LC_ALL");
  }

  @Test
  void sortsAlike() throws Exception {
    assertSortsAlike(2000);
  }

  static List<String> locales() {
    return TestLocales.NAMES;
  }

  @ParameterizedTest
  @MethodSource("locales")
  void sortsAlikeInLocale(String name) throws Exception {
    useLocale(name);
    assertSortsAlike(Integer.getInteger("shardsort.seeds", 250));
  }

  /** Lines of a few similar characters, so that the later levels of the collation decide. */
  @ParameterizedTest
  @MethodSource("locales")
  void collatesAlikeAtEveryLevel(String name) throws Exception {
    useLocale(name);
    Random random = new Random(1);
    Charset charset = Charset.forName(name.split("\\.")[1]);
    // After these lines, keys of ASCII are built without strxfrm.
    StringBuilder text = new StringBuilder(("x".repeat(999) + "\n").repeat(530));
    for (String alphabet :
        List.of(
            "aAbB12 ,.-_", "cChHaAlLyYvw\t\1~", "aAäÄéèe1 ,-ß´", "aeé1 \u0301\u0308ж", "aAb中文")) {
      for (int line = 0; line < 8000; line++) {
        text.append(Case.text(random, alphabet, random.nextInt(7))).append('\n');
      }
    }
    String input = new String(text.toString().getBytes(charset), ISO_8859_1);

    SortContract.assertSame(
        Case.bytes(Outcome.of(input, "sort", "--locale", "system", "--shards", 1).out()),
        Case.bytes(gnu(input, List.of()).out()));
  }

  private void useLocale(String name) {
    TestLocales.install();
    locale = name;
    System.setProperty("shardsort.LC_ALL", name);
  }

  private void assertSortsAlike(int seeds) throws Exception {
    Path salt = Files.writeString(directory.resolve("salt"), "sixteen bytes or more");
    int sorted = 0;
    for (int seed = 0; seed < seeds; seed++) {
      Random random = new Random(seed);
      List<String> options = options(random);
      options.add("--random-source=" + salt);
      String input = lines(random, options.contains("-z"));
      Outcome expected = gnu(input, options);

      assertAlike(
          seed,
          input,
          options,
          expected,
          "--shards",
          1 + random.nextInt(6),
          "--baseline",
          seed % 7 == 0 ? "quick" : "radix");

      if (expected.status() == 0 && sorted++ % 4 == 0) {
        assertVariantsAlike(seed, random, input, options, expected.out());
      }
    }
    assertThat(sorted).as("option sets that were not refused").isGreaterThan(seeds * 13 / 20);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "-nrk2",
        "-t= -k2n",
        "-t - -k 2",
        "-t -- -k2",
        "--rev",
        "--num --uniq",
        "--field-sep = --k 2,2",
        "--sort=num",
        "--sort v",
        "--s",
        "--ch",
        "--check=q",
        "--check=s",
        "-cC",
        "--c",
        "--ver",
        "--stable=yes",
        "- -r",
        "-r -- -",
        "-k0",
        "-k1.0",
        "-k1,0",
        "-k1x",
        "-k",
        "-k99999999999999999999",
        "-k1,1.99999999999999999999",
        "-tab",
        "-t, -t:",
        "-t, -t,",
        "-t\\0",
        "-gn",
        "-gn -k1r",
        "-q",
        "-c - -",
        "-S 1X",
        "-S 10%",
        "-S1",
        "--batch-size=2",
        "--batch-size=1",
        "--compress-prog=gzip",
        "--par=1",
        "--parallel=0",
        "-m -u",
        "+1",
        "+0 -1",
        "+0.2n -1 +1r",
        "-t= +1 -1.2",
        "+1 -0",
        "+0.1b -0.3b -s",
        "+1 -2x",
        "+1x",
        "+1 -r",
        "--debug -c",
        "--debug -k2n"
      })
  void readsArgumentsAlike(String arguments) throws Exception {
    List<String> options = List.of(arguments.split(" "));
    String input = "b=10-x 2\na=9-y 10\n10\n9\n9\n";

    assertAlike(0, input, options, gnu(input, options));
  }

  private void assertVariantsAlike(
      int seed, Random random, String input, List<String> options, String sorted) throws Exception {
    List<String> check = with(options, "-c");
    assertAlike(seed, input, check, gnu(input, check));
    assertAlike(seed, sorted, check, gnu(sorted, check));

    String other = lines(random, options.contains("-z"));
    Path file =
        Files.write(directory.resolve("other" + seed), Case.bytes(gnu(other, options).out()));
    List<String> merge = with(options, "-m", file.toString(), "-");
    String second = random.nextBoolean() ? sorted : input;
    assertAlike(seed, second, merge, gnu(second, merge));

    List<String> debug = with(options, "--debug");
    assertAlike(seed, input, debug, gnu(input, debug));

    int limit = random.nextInt(12);
    String first =
        Arrays.stream(sorted.split(options.contains("-z") ? "(?<=\0)" : "(?<=\n)"))
            .limit(limit)
            .collect(Collectors.joining());
    assertAlike(seed, input, options, Outcome.printing(first), "--limit", limit);
  }

  private void assertAlike(
      int seed, String input, List<String> options, Outcome expected, Object... ours) {
    Outcome actual =
        Outcome.of(
            input,
            Stream.of(
                    locale.equals("C") ? List.of("sort") : List.of("sort", "--as-sort"),
                    List.of(ours),
                    options)
                .flatMap(List::stream)
                .toArray());
    String what = locale + ", seed " + seed + ": sort " + String.join(" ", options);
    assertThat(actual.status())
        .as(what + ": " + actual.err() + expected.err())
        .isEqualTo(expected.status());
    assertThat(actual.out()).as(what).isEqualTo(expected.out());
    if (expected.status() != 2 && !options.contains("--debug")) {
      assertThat(actual.err()).as(what).isEqualTo(expected.err());
    }
  }

  private static List<String> options(Random random) {
    List<String> options = new ArrayList<>();
    (flags(random) + pick(random, "s", 4) + pick(random, "u", 4) + pick(random, "z", 8))
        .chars()
        .forEach(flag -> options.add("-" + (char) flag));
    if (random.nextBoolean()) {
      options.add("-t" + pick(random, ",,: \t.", 1));
    }
    for (int keys = random.nextInt(4); keys > 0; keys--) {
      options.add(
          "-k"
              + position(random, 1)
              + flags(random)
              + (random.nextBoolean() ? "," + position(random, 0) + pick(random, "br", 4) : ""));
    }
    return options;
  }

  private static String position(Random random, int firstCharacter) {
    return (1 + random.nextInt(2) * random.nextInt(3))
        + (random.nextInt(3) == 0 ? "." + (firstCharacter + random.nextInt(4)) : "");
  }

  private static String flags(Random random) {
    return pick(random, "nnggghhMVVVRdi", 2)
        + pick(random, "r", 3)
        + pick(random, "bf", 4)
        + pick(random, "di", 15);
  }

  private static String pick(Random random, String letters, int oneIn) {
    return random.nextInt(oneIn) == 0 ? Case.text(random, letters, 1) : "";
  }

  /** NaN is left out: GNU sort 9.1 orders NaNs by bytes that it never set. */
  private static String lines(Random random, boolean zeroTerminated) {
    List<String> pieces = new ArrayList<>(List.of(zeroTerminated ? "\n" : "\0"));
    for (int i = 4 + random.nextInt(30); i > 0; i--) {
      pieces.add(PIECES[random.nextInt(PIECES.length)]);
    }
    StringBuilder text = new StringBuilder();
    for (int line = random.nextInt(60); line > 0; line--) {
      for (int i = random.nextInt(7); i > 0; i--) {
        text.append(pieces.get(random.nextInt(pieces.size())));
      }
      text.append(line == 1 && random.nextBoolean() ? "" : zeroTerminated ? "\0" : "\n");
    }
    return text.toString();
  }

  private static List<String> with(List<String> options, String... more) {
    return Stream.concat(options.stream(), Stream.of(more)).toList();
  }

  private Outcome gnu(String input, List<String> options) throws IOException {
    return gnuSort.run(locale, input, options);
  }
}
