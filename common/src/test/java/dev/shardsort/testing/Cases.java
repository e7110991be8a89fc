package dev.shardsort.testing;

import static dev.shardsort.testing.Case.bytes;
import static dev.shardsort.testing.Case.lines;
import static dev.shardsort.testing.Case.ofLines;
import static dev.shardsort.testing.Case.ofRecords;
import static dev.shardsort.testing.Case.text;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** The inputs of the sort contract. A new feature adds its cases here. */
public final class Cases {
  private static final int COUNT = 6000;
  private static final String LETTERS = "abcdefghijklmnopqrstuvwxyz";

  private Cases() {}

  public static List<Case> all() {
    Random random = new Random(1);
    List<Case> cases = new ArrayList<>(edges());
    cases.addAll(shapes(random));
    cases.addAll(binary(random));
    cases.addAll(KeyCases.all(random));
    cases.addAll(TableCases.all(random));
    cases.addAll(ShapeCases.all(random));
    cases.addAll(TextCases.all());
    cases.addAll(Selection.cases(random));
    return cases;
  }

  /** About 60 bytes a line, in random order. */
  public static Case randomLines(int count) {
    Random random = new Random(count);
    return ofLines("random", lines(count, i -> text(random, LETTERS, random.nextInt(120))));
  }

  private static List<Case> edges() {
    return List.of(
        ofLines("empty", bytes("")),
        ofLines("one record", bytes("only\n")),
        ofLines("fewer records than shards", bytes("c\n\na\n")),
        ofLines("no final newline", bytes("m\r\nd")),
        ofLines(
            "several files", bytes("z\nb"), bytes(""), lines(2000, i -> "k" + i % 7), bytes("a")));
  }

  private static List<Case> shapes(Random random) {
    String prefix = "p".repeat(1255);
    String wide = "w".repeat(70_000);
    return List.of(
        randomLines(COUNT),
        ofLines("sorted", lines(COUNT, i -> "line " + (100_000 + i))),
        ofLines("reversed", lines(COUNT, i -> "line " + (900_000 - i))),
        ofLines("all equal", lines(COUNT, i -> "the same line")),
        ofLines("empty lines", lines(4 * COUNT, i -> "")),
        ofLines(
            "NUL and high bytes",
            lines(COUNT, i -> text(random, "\0\1\t\177\200\377", random.nextInt(13)))),
        ofLines(
            "long common prefix", lines(400, i -> prefix + text(random, "pq", random.nextInt(40)))),
        ofLines("each a prefix of another", lines(700, i -> "a".repeat(random.nextInt(1400)))),
        ofLines(
            "lines wider than a page",
            lines(40, i -> (i % 3 == 0 ? "w" : wide) + text(random, "vwx", i % 4))),
        ofLines(
            "unequal record counts", lines(COUNT, i -> text(random, LETTERS, i < 20 ? 3000 : 2))));
  }

  private static List<Case> binary(Random random) {
    byte[] few = new byte[COUNT * 12];
    random.nextBytes(few);
    for (int i = 0; i < few.length; i += 12) {
      few[i + 3] = (byte) (random.nextInt(3) * 100);
      few[i + 4] = 0;
    }
    byte[] wide = new byte[30 * 80_000];
    for (int i = 0; i < 30; i++) {
      wide[i * 80_000] = (byte) i;
      wide[i * 80_000 + 78_000] = (byte) random.nextInt(4);
    }
    return List.of(
        ofRecords("binary, whole key", few, 32, 0, 32),
        ofRecords("binary, few keys", few, 12, 3, 2),
        ofRecords("binary, one key", few, 12, 4, 1),
        ofRecords("binary, wide records", wide, 80_000, 70_000, 9000));
  }
}
