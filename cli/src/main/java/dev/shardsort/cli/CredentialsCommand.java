package dev.shardsort.cli;

import dev.shardsort.worker.security.Credentials;

/** {@code shardsort credentials}. */
final class CredentialsCommand implements Command {
  @Override
  public String name() {
    return "credentials";
  }

  @Override
  public String summary() {
    return "Make a cluster's certificate, key and token.";
  }

  @Override
  public void describe(CommandSyntax syntax) {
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
