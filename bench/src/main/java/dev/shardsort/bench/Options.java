package dev.shardsort.bench;

import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/** The command line of {@code bench/run}. */
record Options(
    List<Scenario> scenarios,
    long records,
    int runs,
    long seed,
    Path shardsort,
    Path inputFolder,
    Path outputFolder) {
  /** The project's folder. */
  static final Path ROOT = Path.of(System.getProperty("shardsort.root", "."));

  private static final long DEFAULT_RECORDS = 10_000_000;
  private static final int DEFAULT_RUNS = 5;
  private static final String DEFAULT_OUTPUT_FOLDER = "/dev/shm";

  /** Throws {@link IllegalArgumentException}, worded for the user, on any mistake. */
  static Options parse(List<String> arguments) {
    List<Scenario> scenarios = new ArrayList<>();
    long records = DEFAULT_RECORDS;
    int runs = DEFAULT_RUNS;
    long seed = 1;
    Path shardsort = ROOT.resolve("shardsort");
    Path inputFolder = Path.of(System.getProperty("java.io.tmpdir"));
    Path outputFolder = Path.of(DEFAULT_OUTPUT_FOLDER);
    Deque<String> rest = new ArrayDeque<>(arguments);
    while (!rest.isEmpty()) {
      String word = rest.remove();
      switch (word) {
        case "--records" -> records = count(word, rest, Long.MAX_VALUE);
        case "--runs" -> runs = (int) count(word, rest, Integer.MAX_VALUE);
        case "--seed" -> seed = count(word, rest, Long.MAX_VALUE);
        case "--shardsort" -> shardsort = Path.of(value(word, rest));
        case "--input-dir" -> inputFolder = Path.of(value(word, rest));
        case "--output-dir" -> outputFolder = Path.of(value(word, rest));
        default -> scenarios.add(Scenario.named(word));
      }
    }
    return new Options(
        scenarios.isEmpty() ? List.of(Scenario.values()) : List.copyOf(scenarios),
        records,
        runs,
        seed,
        shardsort.toAbsolutePath(),
        inputFolder,
        outputFolder);
  }

  static String usage() {
    StringBuilder text =
        new StringBuilder(
            """
            Usage: bench/run [SCENARIO]... [OPTION]...

              --records N       size of the input (default %d)
              --runs N          timed runs of each command (default %d)
              --seed N          of the generated inputs (default 1)
              --shardsort FILE  the program to measure (default ./shardsort)
              --input-dir DIR   where inputs are generated (default the temporary folder)
              --output-dir DIR  where outputs go; should be a tmpfs (default %s)

            CPU time and peak memory need GNU time at /usr/bin/time. Scenarios (default all):

            """
                .formatted(DEFAULT_RECORDS, DEFAULT_RUNS, DEFAULT_OUTPUT_FOLDER));
    for (Scenario scenario : Scenario.values()) {
      text.append("  %-16s  %s\n".formatted(scenario, scenario.summary()));
    }
    return text.toString();
  }

  private static String value(String option, Deque<String> rest) {
    if (rest.isEmpty()) {
      throw new IllegalArgumentException(option + " needs a value");
    }
    return rest.remove();
  }

  private static long count(String option, Deque<String> rest, long max) {
    String text = value(option, rest);
    if (!text.matches("[1-9][0-9]{0,17}") || Long.parseLong(text) > max) {
      throw new IllegalArgumentException(option + " needs a positive number, not '" + text + "'");
    }
    return Long.parseLong(text);
  }
}
