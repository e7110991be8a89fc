package dev.shardsort.cli.packaging;

import dev.shardsort.cli.Main;
import dev.shardsort.cli.command.Command;
import dev.shardsort.cli.syntax.CommandSyntax;
import dev.shardsort.cli.syntax.Help;
import dev.shardsort.cli.syntax.Option;
import dev.shardsort.support.Version;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

/** Writes the man page and the shell completion, from the declarations that the parser uses. */
final class ManPageGenerator {
  private static final String INTRODUCTION =
      """
      .SH NAME
      shardsort \\- sort big files on one thread, on all cores or on a small cluster
      .SH SYNOPSIS
      .B shardsort
      .I COMMAND
      .RI [ OPTION ]...
      .SH DESCRIPTION
      Sorts lines as GNU sort does under LC_ALL=C, tables by their columns, and binary records.
      Every mode writes the same bytes. Data goes to standard output and all else to standard error.
      Linked under the name
      .BR sort ,
      it is
      .BR "shardsort sort \\-\\-as\\-sort" ,
      which follows the locale and detects nothing.
      .SH COMMANDS
      """;

  private static final String ENDING =
      """
      .SH EXIT STATUS
      0 when done; 1 when records are out of order or modes differ; 2 on any error; 128 plus its
      number on a signal.
      .SH ENVIRONMENT
      .TP
      .B JAVA_HOME
      The Java to run, 17 or newer; by default the one on the path.
      .TP
      .B SHARDSORT_OPTS
      More flags for the JVM.
      .TP
      .B SHARDSORT_CREDENTIALS
      The directory of a cluster's credentials; by default ~/.config/shardsort/credentials.
      .TP
      .B LC_ALL, LC_COLLATE, LC_NUMERIC, LC_TIME, LC_CTYPE, LANG
      The locale of \\-\\-locale system.
      .TP
      .B TMPDIR
      Where to spill, unless \\-T says.
      .SH SEE ALSO
      .BR sort (1),
      and the manual in share/doc/shardsort of the installation.
      """;

  private ManPageGenerator() {}

  /** The arguments are the files to write: the man page, and the completion for bash and zsh. */
  public static void main(String[] arguments) throws IOException {
    Files.writeString(Path.of(arguments[0]), manPage());
    Files.writeString(Path.of(arguments[1]), completion());
  }

  private static String manPage() {
    StringBuilder page =
        new StringBuilder(
            ".TH SHARDSORT 1 \"\" \"shardsort " + Version.current() + "\"\n" + INTRODUCTION);
    for (Command command : Main.COMMANDS) {
      CommandSyntax syntax = command.syntax();
      page.append(".SS ").append(command.name()).append('\n');
      page.append(roff(String.join(" ", syntax.description())));
      if (syntax.operands().most() > 0) {
        page.append(entry(syntax.operands().label(), syntax.operands().help()));
      }
      syntax.options().stream()
          .filter(option -> !option.inherited())
          .forEach(option -> page.append(entry(format(option), option.help())));
      if (!syntax.examples().isEmpty()) {
        page.append(".PP\nExamples:\n.RS\n.nf\n");
        syntax.examples().forEach(example -> page.append(roff(example)));
        page.append(".fi\n.RE\n");
      }
    }
    return page.append(ENDING).toString();
  }

  private static String completion() {
    CommandSpec root = CommandSpec.create().name("shardsort");
    for (Command command : Main.COMMANDS) {
      root.addSubcommand(command.name(), Help.spec(command.syntax()));
    }
    // picocli sees every value as text, so its script would stop the shell from completing file
    // names.
    return AutoComplete.bash("shardsort", new CommandLine(root))
        .replaceAll("(?m)^.*compopt \\+o default.*\n", "");
  }

  private static String entry(String term, String help) {
    return ".TP\n.B " + roff(term) + roff(help);
  }

  private static String format(Option option) {
    return String.join(", ", option.names())
        + switch (option.value()) {
          case NONE -> "";
          case OPTIONAL -> "[=" + option.label() + "]";
          case REQUIRED -> "=" + option.label();
        };
  }

  /** Escapes one line of text, so that roff cannot mistake it for a request. */
  private static String roff(String text) {
    return "\\&" + text.replace("\\", "\\e").replace("-", "\\-") + "\n";
  }
}
