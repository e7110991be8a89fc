package dev.shardsort.cli;

import dev.shardsort.Setting;
import dev.shardsort.Settings;
import dev.shardsort.SortException;
import dev.shardsort.SortOptions;
import dev.shardsort.compress.CompressedOutput;
import dev.shardsort.generate.DataKind;
import dev.shardsort.io.Destination;
import dev.shardsort.io.Output;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/** {@code shardsort generate}. */
final class GenerateCommand implements Command {

  private static final Setting<Long> RECORDS =
      Setting.number("records", 0, Long.MAX_VALUE, "How many records to write.");

  @Override
  public String name() {
    return "generate";
  }

  @Override
  public String summary() {
    return "Write seeded test data.";
  }

  @Override
  public void describe(Syntax syntax) {
    syntax
        .operands("KIND", "1", "One of " + Arrays.toString(DataKind.values()) + ".")
        .option(RECORDS)
        .settings(List.of(Settings.SEED))
        .option("FILE", "Write here instead of to standard output.", "-o", "--output")
        .examples("shardsort generate tera --records 10000000 -o big.txt");
  }

  @Override
  public int run(Invocation invocation, Terminal terminal) {
    DataKind kind = kind(invocation.operands().get(0));
    long records = RECORDS.parse(invocation.required("--records"));
    long seed = invocation.sortOptions().seed();
    Destination destination = terminal.destination(invocation.value("--output"));
    try (Output output = CompressedOutput.open(destination, SortOptions.DEFAULTS)) {
      kind.write(records, seed, output.sink().asStream());
      output.commit();
    } catch (IOException e) {
      throw destination.unwritable(e);
    }
    return DONE;
  }

  static DataKind kind(String name) {
    for (DataKind kind : DataKind.values()) {
      if (kind.toString().equals(name)) {
        return kind;
      }
    }
    throw SortException.usage(
        "unknown kind '" + name + "'; expected one of " + Arrays.toString(DataKind.values()));
  }
}
