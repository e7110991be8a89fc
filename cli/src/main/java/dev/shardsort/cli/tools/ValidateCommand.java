package dev.shardsort.cli.tools;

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
import dev.shardsort.resources.JobResources;
import dev.shardsort.resources.NodeResources;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.tools.validate.CheckedInput;
import dev.shardsort.tools.validate.CheckedRead;
import dev.shardsort.tools.validate.ValidationSummary;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** {@code shardsort validate}. */
public final class ValidateCommand extends Command {
  public ValidateCommand() {
    super("validate", "Check that a file is sorted and holds exactly its input's records.");
  }

  @Override
  protected void describe(CommandSyntax syntax) {
    syntax
        .operand("FILE", "The sorted file; - is standard input.")
        .option("INPUT", "A file that was sorted into FILE; repeat it for several.", "--against")
        .inheriting(
            "Give it the options for keys, tables, records and groups that FILE was sorted with.",
            ofSort ->
                ofSort
                    .settings(Settings.ORDER)
                    .settings(Settings.SELECTION)
                    .settings(List.of(Settings.PARTITION_BY))
                    .with(SortArguments::describeRandomSource))
        .with(ProgressDisplay::describe)
        .with(ClusterOptions::describeFolders)
        .examples(
            "shardsort validate sorted.txt --against big.txt",
            "shardsort validate --cluster URL workers://sorted --against workers://logs/");
  }

  @Override
  public int run(Invocation invocation, Terminal terminal) {
    SortOptions options = ValueList.resolve(SortArguments.options(invocation));
    CheckedRead.checkCheckable(options, invocation.has("--against"));
    try (JobResources resources = NodeResources.of(options).openStreams(new Cancellation())) {
      List<String> names =
          Stream.concat(invocation.values("--against").stream(), invocation.operands().stream())
              .toList();
      return validate(
          invocation, ClusterOptions.reading(invocation, terminal, names), options, resources);
    }
  }

  private static int validate(
      Invocation invocation, Terminal terminal, SortOptions options, JobResources resources) {
    List<String> names = new ArrayList<>(invocation.values("--against"));
    List<Source> sources = new ArrayList<>(terminal.listedSources(names, options, resources));
    int inputs = sources.size();

    if ((options.is(Settings.UNIQUE) || options.has(Settings.LIMIT)) && inputs > 0) {
      throw SortException.usage(
          (options.is(Settings.UNIQUE) ? "-u" : "--limit")
              + " drops records, so --against cannot account for them");
    }
    // The inputs come first, so that types are inferred from the same rows as in their sort.
    names.addAll(invocation.operands());
    List<Source> sorted = terminal.listedSources(invocation.operands(), options, resources);
    sources.addAll(sorted);
    CheckedRead<Summaries> read;
    try (ProgressDisplay display = ProgressDisplay.of(invocation, terminal, names)) {
      read =
          CheckedRead.of(
              names.stream().map(terminal::source).toList(),
              JobSource.all(
                  sources,
                  options.isTable() || options.is(Settings.SHUFFLE),
                  display.progress(),
                  "validate"),
              options,
              resources,
              input -> summarize(input, inputs),
              both -> both.expected.read().plus(both.found.read()));
      display.hideDuring(() -> terminal.printWarnings(read.warnings()));
    }
    return printResult(
        sorted.size() == 1 ? sorted.get(0) : terminal.source(invocation.operands().get(0)),
        read.result().found,
        inputs == 0 ? read.result().found : read.result().expected,
        options,
        terminal);
  }

  private record Summaries(ValidationSummary expected, ValidationSummary found) {}

  /** The first so many sources are the inputs, and the others their sorted output. */
  private static Summaries summarize(CheckedInput all, int inputs) {
    int sources = all.sources().size();
    ValidationSummary expected = ValidationSummary.of(all, 0, inputs);
    if (inputs > 0 && sources == inputs + 1) {
      all.files().detected().expectFootersInLast();
    }
    return new Summaries(expected, ValidationSummary.of(all, inputs, sources));
  }

  private static int printResult(
      Source file,
      ValidationSummary found,
      ValidationSummary expected,
      SortOptions options,
      Terminal terminal) {
    terminal.print(
        "Records: "
            + found.records()
            + "\nChecksum: "
            + found.checksum().toString(16)
            + "\nDuplicate keys: "
            + found.duplicateKeys()
            + "\n");
    int status = DONE;
    long surplus =
        options.has(Settings.PER)
            ? found.surplusRecords()
            : found.records() - options.get(Settings.LIMIT).orElse(Long.MAX_VALUE);
    if (surplus > 0) {
      terminal.printMessage(file.name() + " has " + surplus + " more records than --limit keeps");
      status = DIFFERENT;
    }
    if (found.firstDisorder().isPresent() && !options.is(Settings.SHUFFLE)) {
      terminal.printMessage(
          file.name()
              + ": record "
              + found.firstDisorder().getAsLong()
              + " is out of order ("
              + found.unorderedRecords()
              + " in all)");
      status = DIFFERENT;
    }
    if (!found.hasSameRecords(expected)) {
      terminal.printMessage(
          file.name()
              + " does not hold the input's records: "
              + describeDifference(found, expected));
      status = DIFFERENT;
    }
    return status;
  }

  private static String describeDifference(ValidationSummary found, ValidationSummary expected) {
    return found.records() == expected.records()
        ? "it has the same number, but some differ"
        : "it has " + found.records() + " and the input has " + expected.records();
  }
}
