package dev.shardsort.cli.command;

import dev.shardsort.cli.syntax.CommandSyntax;
import dev.shardsort.cli.syntax.Invocation;
import dev.shardsort.cli.terminal.Terminal;

/**
 * One subcommand. Commands describe their options in code, because reading annotations by
 * reflection would double the time of a small sort.
 */
public abstract class Command {

  /** The command did its work. */
  public static final int DONE = 0;

  /** The command found records out of order, or a difference. */
  public static final int DIFFERENT = 1;

  /** The command failed. */
  public static final int FAILED = 2;

  private final String name;
  private final String summary;

  protected Command(String name, String summary) {
    this.name = name;
    this.summary = summary;
  }

  public final String name() {
    return name;
  }

  /** One line for the list of commands. */
  public final String summary() {
    return summary;
  }

  public final CommandSyntax syntax() {
    return new CommandSyntax(name, summary, this::describe);
  }

  /** Adds the command's options, operands and examples. */
  protected abstract void describe(CommandSyntax syntax);

  /** Returns the exit status. */
  public abstract int run(Invocation invocation, Terminal terminal);
}
