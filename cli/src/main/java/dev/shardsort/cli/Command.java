package dev.shardsort.cli;

/**
 * One subcommand. Commands describe themselves in code and not with annotations, since reflection
 * over every command would double the time of a small sort.
 */
interface Command {
  /** The command did its work. */
  int DONE = 0;

  /** The command found records out of order, or a difference. */
  int DIFFERENT = 1;

  /** The command failed. */
  int FAILED = 2;

  String name();

  /** One line for the list of commands. */
  String summary();

  /** Adds the command's options, parameters and examples. */
  void describe(CommandSyntax syntax);

  /** Returns the exit status. */
  int run(Invocation invocation, Terminal terminal);
}
