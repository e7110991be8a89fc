package dev.shardsort.cli;

import dev.shardsort.SortException;
import dev.shardsort.cli.cluster.CancelCommand;
import dev.shardsort.cli.cluster.CoordinatorCommand;
import dev.shardsort.cli.cluster.CredentialsCommand;
import dev.shardsort.cli.cluster.FetchCommand;
import dev.shardsort.cli.cluster.RetireCommand;
import dev.shardsort.cli.cluster.StatusCommand;
import dev.shardsort.cli.cluster.WorkerCommand;
import dev.shardsort.cli.command.Command;
import dev.shardsort.cli.compare.CompareCommand;
import dev.shardsort.cli.sort.SortCommand;
import dev.shardsort.cli.syntax.CommandSyntax;
import dev.shardsort.cli.syntax.GnuArguments;
import dev.shardsort.cli.syntax.Help;
import dev.shardsort.cli.syntax.Invocation;
import dev.shardsort.cli.terminal.OwnProcess;
import dev.shardsort.cli.terminal.SignalHandler;
import dev.shardsort.cli.terminal.Terminal;
import dev.shardsort.cli.tools.ExperimentCommand;
import dev.shardsort.cli.tools.GenerateCommand;
import dev.shardsort.cli.tools.ValidateCommand;
import dev.shardsort.s3.AwsProcess;
import dev.shardsort.support.Version;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.concurrent.DaemonThreads;
import java.io.File;
import java.time.Duration;
import java.util.List;

/** Picks the command, runs it, and turns whatever goes wrong into a line and an exit status. */
public final class Main {
  /** What a shell reports for a process that SIGPIPE ended. */
  private static final int CLOSED_PIPE = 128 + 13;

  /**
   * A JVM that fails to start exits with 1 too, so a waiting launcher gets this and turns it into
   * 1.
   */
  private static final int DIFFERENT_FOR_LAUNCHER = 101;

  private static final Duration EXIT_TIMEOUT = Duration.ofSeconds(5);

  public static final List<Command> COMMANDS =
      List.of(
          new SortCommand(),
          new GenerateCommand(),
          new ValidateCommand(),
          new CompareCommand(Main.class),
          new ExperimentCommand(),
          new CoordinatorCommand(),
          new WorkerCommand(),
          new StatusCommand(),
          new FetchCommand(),
          new CancelCommand(),
          new RetireCommand(),
          new CredentialsCommand());

  private static final String EXAMPLES =
      """

      Examples:
        shardsort sort big.txt -o sorted.txt
        shardsort sort --by city --by amount:num:desc sales.csv
        shardsort compare big.txt --report compare.html

      Run 'shardsort COMMAND --help' for a command's options.
      """;

  private Main() {}

  /** Makes the settings of a process that is shardsort's own. */
  public static void setUpProcess(Terminal terminal) {
    Thread.setDefaultUncaughtExceptionHandler(
        (thread, thrown) -> {
          terminal.printMessage(SortException.from(thrown).getMessage());
          terminal.signals().close();
          // This thread may be a shutdown hook, for which exit would wait forever.
          DaemonThreads.start("exit", () -> exit(Command.FAILED));
          new Cancellation().sleep(EXIT_TIMEOUT);
          Runtime.getRuntime().halt(Command.FAILED);
        });
    AwsProcess.configure();
  }

  public static void main(String[] arguments) {
    Terminal terminal = Terminal.system();
    setUpProcess(terminal);
    OwnProcess.preloadFor(arguments);
    OwnProcess.endWithLauncher();
    int status;
    try (SignalHandler signals = terminal.signals()) {
      status = run(OwnProcess.arguments(arguments), terminal);
      if (status == Command.DONE || status == Command.DIFFERENT) {
        OwnProcess.closeOutput();
      }
    }
    exit(status);
  }

  private static void exit(int status) {
    boolean translated = status == Command.DIFFERENT && OwnProcess.hasWaitingLauncher();
    System.exit(translated ? DIFFERENT_FOR_LAUNCHER : status);
  }

  /** Runs a command line in this process, and returns its exit status. */
  public static int run(List<String> arguments, Terminal terminal) {
    try {
      return dispatch(arguments, terminal);
    } catch (RuntimeException | Error e) {
      SortException failure = SortException.from(e);
      if (failure.kind() == SortException.Kind.CLOSED_PIPE) {
        return CLOSED_PIPE;
      }
      if (terminal.signals().isSignalled()) {
        return Command.FAILED; // A signal is ending the process, with a status of its own.
      }
      terminal.printMessage(failure.getMessage());
      if (arguments.contains("--verbose")) {
        failure.printStackTrace(terminal.err());
      }
      return Command.FAILED;
    }
  }

  private static int dispatch(List<String> arguments, Terminal terminal) {
    if (arguments.isEmpty()) {
      terminal.err().print(overview());
      return Command.FAILED;
    }
    String name = arguments.get(0);
    if (name.equals("help") && arguments.size() > 1 && !arguments.get(1).equals(name)) {
      return dispatch(List.of(arguments.get(1), "--help"), terminal);
    }
    for (Command command : COMMANDS) {
      if (command.name().equals(name)) {
        return run(command, arguments.subList(1, arguments.size()), terminal);
      }
    }
    switch (name) {
      case "--help", "-h", "help" -> terminal.print(overview());
      case "--version" -> terminal.print(version());
      default -> {
        boolean meansSort = name.startsWith("-") || new File(name).isFile();
        throw SortException.usage(
            "unknown command '"
                + name
                + "'\nTry 'shardsort "
                + (meansSort ? "sort " + name + " ...', or 'shardsort " : "")
                + "--help'.");
      }
    }
    return Command.DONE;
  }

  private static int run(Command command, List<String> arguments, Terminal terminal) {
    CommandSyntax syntax = command.syntax();
    Invocation invocation = GnuArguments.parse(syntax, arguments);
    if (invocation.has("--help") || invocation.has("--version")) {
      terminal.print(invocation.has("--help") ? Help.of(syntax) : version());
      return Command.DONE;
    }
    if (invocation.has("--verbose")) {
      System.setProperty("org.slf4j.simpleLogger.log.dev.shardsort", "debug");
    }
    return command.run(
        invocation, invocation.has("--as-sort") ? terminal.withoutSchemes() : terminal);
  }

  private static String version() {
    return "shardsort " + Version.current() + "\n";
  }

  private static String overview() {
    StringBuilder text = new StringBuilder("Usage: shardsort COMMAND [OPTION]...\n\nCommands:\n");
    for (Command command : COMMANDS) {
      text.append(String.format("  %-12s %s\n", command.name(), command.summary()));
    }
    return text.append(EXAMPLES).toString();
  }
}
