package dev.shardsort.cli.cluster;

import dev.shardsort.cli.command.Command;
import dev.shardsort.cli.syntax.CommandSyntax;
import dev.shardsort.cli.syntax.Invocation;
import dev.shardsort.cli.terminal.Terminal;

/** {@code shardsort retire}. */
public final class RetireCommand extends Command {
  public RetireCommand() {
    super("retire", "Let jobs go on without a worker's own folder, and its data.");
  }

  @Override
  protected void describe(CommandSyntax syntax) {
    syntax
        .operand("WORKER", "The identity of a worker that is away, as status lists it.")
        .with(ClusterOptions::describeClient)
        .examples("shardsort retire node3-5f0c21ab --cluster http://127.0.0.1:7700");
  }

  @Override
  public int run(Invocation invocation, Terminal terminal) {
    ClusterOptions.client(invocation).retire(invocation.operands().get(0));
    return DONE;
  }
}
