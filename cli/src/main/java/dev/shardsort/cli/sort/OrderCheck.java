package dev.shardsort.cli.sort;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shardsort.SortException;
import dev.shardsort.cli.cluster.ClusterOptions;
import dev.shardsort.cli.command.Command;
import dev.shardsort.cli.command.SortArguments;
import dev.shardsort.cli.syntax.CommandSyntax;
import dev.shardsort.cli.syntax.Invocation;
import dev.shardsort.cli.terminal.ProgressDisplay;
import dev.shardsort.cli.terminal.Terminal;
import dev.shardsort.input.JobSource;
import dev.shardsort.input.Source;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.options.ValueList;
import dev.shardsort.record.key.LineOrdering;
import dev.shardsort.resources.JobResources;
import dev.shardsort.resources.NodeResources;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.tools.validate.CheckedRead;
import dev.shardsort.tools.validate.Disorder;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** {@code sort -c} and {@code sort -C}. */
final class OrderCheck {
  private OrderCheck() {}

  static void describe(CommandSyntax syntax) {
    syntax
        .optionalValue("HOW", "Only check the order; HOW may be quiet.", "-c", "--check")
        .flag("Like -c, but print nothing.", "-C");
  }

  static boolean isAsked(Invocation invocation) {
    return invocation.has("--check") || invocation.has("-C");
  }

  static int run(Invocation invocation, Terminal given) {
    Set<Boolean> quiet = new HashSet<>(invocation.has("-C") ? Set.of(true) : Set.of());
    invocation.values("--check").forEach(how -> quiet.add(isQuiet(how)));
    if (quiet.size() > 1) {
      throw SortException.usage("options '-cC' are incompatible");
    }
    String letter = quiet.contains(true) ? "C" : "c";
    List<String> names = SortArguments.inputs(invocation, given);
    Terminal terminal = ClusterOptions.reading(invocation, given, names);
    if (names.size() > 1) {
      throw SortException.usage("extra operand '" + names.get(1) + "' not allowed with -" + letter);
    }
    if (invocation.has("--output") || invocation.has("--output-dir")) {
      throw SortException.usage("options '-" + letter + "o' are incompatible");
    }
    if (invocation.has("--debug")) {
      throw SortException.usage("options '-" + letter + " --debug' are incompatible");
    }
    if (invocation.has("--report")) {
      throw SortException.usage("-" + letter + " sorts nothing, so there is no --report");
    }
    SortOptions options = ValueList.resolve(LineOrdering.salted(SortArguments.options(invocation)));
    CheckedRead.checkCheckable(options, /* comparesRecords= */ false);
    Optional<Disorder> disorder;
    List<String> warnings;
    boolean isParquet;
    String name = names.get(0);
    try (ProgressDisplay display = ProgressDisplay.of(invocation, terminal, names);
        JobResources resources = NodeResources.of(options).openStreams(new Cancellation())) {
      List<Source> file = terminal.listedSources(names, options, resources);
      CheckedRead<Disorder.Check> check =
          CheckedRead.of(
              List.of(terminal.source(name)),
              JobSource.all(file, options.isTable(), display.progress(), "check"),
              options,
              resources,
              Disorder::find,
              Disorder.Check::read);
      disorder = check.result().first();
      warnings = check.warnings();
      isParquet = check.options().isParquet();
      if (disorder.isPresent() && file.size() > 1) {
        name = disorder.get().source();
      }
    }
    if (quiet.contains(false)) {
      terminal.printWarnings(warnings);
    }
    if (disorder.isPresent() && quiet.contains(false)) {
      // This is exactly GNU sort's message, since scripts read it.
      terminal.err().print("sort: " + name + ":" + disorder.get().number() + ": disorder: ");
      terminal
          .err()
          .writeBytes(
              isParquet || options.has(Settings.RECORD_SIZE)
                  ? (isParquet ? "a Parquet row\n" : "a binary record\n").getBytes(UTF_8)
                  : disorder.get().record());
      terminal.err().flush();
    }
    return disorder.isPresent() ? Command.DIFFERENT : Command.DONE;
  }

  private static boolean isQuiet(String how) {
    if ("diagnose-first".startsWith(how)) {
      return false;
    }
    if ("quiet".startsWith(how) || "silent".startsWith(how)) {
      return true;
    }
    throw SortException.usage(
        "invalid --check '" + how + "': expected diagnose-first, quiet or silent");
  }
}
