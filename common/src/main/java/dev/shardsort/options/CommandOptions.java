package dev.shardsort.options;

import dev.shardsort.SortException;

/**
 * The options of {@code shardsort sort} that are no settings, and what a Java program uses for
 * each.
 */
public final class CommandOptions {
  private CommandOptions() {}

  /** Throws if the name is one of them. */
  public static void refuse(String name) {
    String instead =
        switch (name) {
          case "output" -> "give the output to sortFiles";
          case "output-dir" ->
              "use sortIntoFolder, or with part-size or parts give sortFiles the folder as its output";
          case "files0-from" -> "give sortFiles the list of inputs";
          case "report", "verbose" -> "use the SortReport that sortFiles returns";
          case "progress", "no-progress" -> "use progress(listener)";
          case "random-source" -> "use seed";
          case "cluster", "credentials", "insecure" ->
              "use SortJobs.sortOnCluster, of shardsort-coordinator";
          case "check", "debug", "detach", "help", "version" ->
              "use the command shardsort sort --" + name;
          default -> null;
        };
    if (instead != null) {
      throw SortException.usage("'" + name + "' is an option of the command alone; " + instead);
    }
  }
}
