package dev.shardsort.cli;

import dev.shardsort.Settings;
import dev.shardsort.SortException;
import dev.shardsort.SortOptions;
import dev.shardsort.intake.Intake;
import dev.shardsort.io.Source;
import dev.shardsort.job.Resources;
import dev.shardsort.step.Recipe;
import dev.shardsort.storage.Budget;
import dev.shardsort.stream.Census;
import java.util.List;
import java.util.stream.Stream;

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
        .settings(Settings.ORDER)
        .with(SortArguments::describeRandomSource)
        .examples("shardsort validate sorted.txt --against big.txt");
  }

  @Override
  public int run(Invocation invocation, Terminal terminal) {
    SortOptions options = SortArguments.options(invocation);
    Recipe.of(options);
    Budget budget = Resources.of(options).budget();
    Source file = terminal.source(invocation.operands().get(0));
    List<Source> inputs = invocation.values("--against").stream().map(terminal::source).toList();
    if (options.is(Settings.UNIQUE) && !inputs.isEmpty()) {
      throw SortException.usage("-u drops records, so --against cannot account for them");
    }
    // The inputs come first, so that types are inferred from the same rows as when they were
    // sorted.
    Intake intake = new Intake(options, Stream.concat(inputs.stream(), Stream.of(file)).toList());
    Recipe recipe = Recipe.of(intake.options());
    List<Source> bodies = intake.sources();

    Census found = Census.take(bodies.subList(inputs.size(), bodies.size()), recipe, budget);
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
    if (!inputs.isEmpty()) {
      Census expected = Census.take(bodies.subList(0, inputs.size()), recipe, budget);
      if (!found.hasSameRecords(expected)) {
        terminal.say(
            file.name() + " does not hold the input's records: " + differ(found, expected));
        status = DIFFERENT;
      }
    }
    return status;
  }

  private static String differ(Census found, Census expected) {
    return found.records() == expected.records()
        ? "it has as many, but some differ"
        : "it has " + found.records() + " and the input has " + expected.records();
  }
}
