package dev.shardsort.cli.cluster;

import dev.shardsort.cli.command.Command;
import dev.shardsort.cli.syntax.CommandSyntax;
import dev.shardsort.cli.syntax.Invocation;
import dev.shardsort.cli.terminal.Terminal;
import dev.shardsort.worker.security.Credentials;

/** {@code shardsort credentials}. */
public final class CredentialsCommand extends Command {
  public CredentialsCommand() {
    super("credentials", "Make a cluster's certificate, key and token.");
  }

  @Override
  protected void describe(CommandSyntax syntax) {
    syntax
        .operand("DIR", "The folder to write. Copy it to every node; clients do not need key.pem.")
        .examples("shardsort credentials ~/.config/shardsort/credentials");
  }

  @Override
  public int run(Invocation invocation, Terminal terminal) {
    Credentials.create(Terminal.path(invocation.operands().get(0)));
    return DONE;
  }
}
