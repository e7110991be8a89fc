package dev.shardsort.bench;

import java.io.IOException;
import java.util.List;

/**
 * The program behind {@code bench/run}: tables go to standard output, progress to standard error.
 */
public final class Benchmark {
  private Benchmark() {}

  public static void main(String[] args) {
    List<String> arguments = List.of(args);
    if (arguments.contains("--help")) {
      System.out.print(Options.usage());
      return;
    }
    try {
      run(Options.parse(arguments));
    } catch (IOException | IllegalArgumentException e) {
      System.err.println("bench: " + e.getMessage());
      System.exit(2);
    }
  }

  private static void run(Options options) throws IOException {
    System.out.printf(
        "Java %s, %d cores, %s %s. Medians of %d alternating runs after warming up.%n",
        Runtime.version(),
        Runtime.getRuntime().availableProcessors(),
        System.getProperty("os.name"),
        System.getProperty("os.arch"),
        options.runs());
    for (Scenario scenario : options.scenarios()) {
      try (ScratchFolder inputs = new ScratchFolder(options.inputFolder());
          ScratchFolder outputs = new ScratchFolder(options.outputFolder());
          ScenarioSetup setup =
              new ScenarioSetup(
                  options.shardsort(), inputs.path(), outputs.path(), options.seed())) {
        if (!outputs.isInMemory()) {
          System.err.println(
              "bench: " + options.outputFolder() + " is no tmpfs; times include the disk");
        }
        AlternatingRunner runner =
            new AlternatingRunner(new ProcessTimer(outputs.path())::time, options.runs());
        for (Comparison comparison : scenario.prepare(setup, options.records())) {
          String title = scenario + ": " + comparison.title();
          System.err.println("bench: running " + title);
          System.out.print(MarkdownTable.render(title, runner.run(comparison)));
        }
      }
    }
  }
}
