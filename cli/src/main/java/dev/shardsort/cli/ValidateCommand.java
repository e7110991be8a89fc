package dev.shardsort.cli;

import dev.shardsort.Settings;
import dev.shardsort.SortException;
import dev.shardsort.SortOptions;
import dev.shardsort.intake.Intake;
import dev.shardsort.io.CountedSource;
import dev.shardsort.io.Source;
import dev.shardsort.job.Resources;
import dev.shardsort.step.Recipe;
import dev.shardsort.storage.Budget;
import dev.shardsort.stream.Census;
import java.util.ArrayList;
import java.util.List;

/** {@code shardsort validate}. */
final class ValidateCommand implements Command {
  @Override
  public String name() {
    return "validate";
  }

  @Override
  public String summary() {
    return "Check that a file is sorted and holds exactly its input's records.";
  }

  @Override
  public void describe(Syntax syntax) {
    syntax
        .operands("FILE", "1", "The sorted file; - is standard input.")
        .option("INPUT", "A file that was sorted into FILE; repeat it for several.", "--against")
        .borrowing(
            "Give it the options for keys, tables and records that FILE was sorted with.",
            ofSort -> ofSort.settings(Settings.ORDER).with(SortArguments::describeRandomSource))
        .with(ProgressDisplay::describe)
        .examples("shardsort validate sorted.txt --against big.txt");
  }

  @Override
  public int run(Invocation invocation, Terminal terminal) {
    SortOptions options = SortArguments.options(invocation);
    Recipe.of(options);
    Budget budget = Resources.of(options).budget();
    List<String> names = new ArrayList<>(invocation.values("--against"));
    int inputs = names.size();
    if (options.is(Settings.UNIQUE) && inputs > 0) {
      throw SortException.usage("-u drops records, so --against cannot account for them");
    }
    // The inputs come first, so that types are inferred from the same rows as in their sort.
    names.add(invocation.operands().get(0));
    List<Source> sources = names.stream().map(terminal::source).toList();
    Census found;
    Census expected;
    try (ProgressDisplay progress = ProgressDisplay.of(invocation, terminal, names)) {
      Intake intake = new Intake(options, CountedSource.all(sources, progress.meter(), "validate"));
      Recipe recipe = Recipe.of(intake.options());
      found = Census.take(intake.sources().subList(inputs, inputs + 1), recipe, budget);
      expected =
          inputs == 0 ? found : Census.take(intake.sources().subList(0, inputs), recipe, budget);
    }
    return tell(sources.get(inputs), found, expected, terminal);
  }

  private static int tell(Source file, Census found, Census expected, Terminal terminal) {
    terminal.print(
        "Records: "
            + found.records()
            + "\nChecksum: "
            + found.checksum().toString(16)
            + "\nDuplicate keys: "
            + found.duplicateKeys()
            + "\n");
    int status = DONE;
    if (found.firstDisorder().isPresent()) {
      terminal.say(
          file.name()
              + ": record "
              + found.firstDisorder().getAsLong()
              + " is out of order ("
              + found.unorderedRecords()
              + " in all)");
      status = DIFFERENT;
    }
    if (!found.hasSameRecords(expected)) {
      terminal.say(file.name() + " does not hold the input's records: " + differ(found, expected));
      status = DIFFERENT;
    }
    return status;
  }

  private static String differ(Census found, Census expected) {
    return found.records() == expected.records()
        ? "it has as many, but some differ"
        : "it has " + found.records() + " and the input has " + expected.records();
  }
}
