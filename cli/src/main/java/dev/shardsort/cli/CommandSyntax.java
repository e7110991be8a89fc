package dev.shardsort.cli;

import dev.shardsort.SortException;
import dev.shardsort.options.Setting;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** The options and parameters of one command, and the parser that picocli makes of them. */
final class CommandSyntax {
  private static final int HELP_WIDTH = 100;
  private static final int LONGEST_OPTION = 26;

  static {
    // Every value is taken as text, so picocli need not look for converters or for Groovy.
    System.setProperty("picocli.converters.excludes", "java.*");
    System.setProperty("picocli.disable.closures", "true");
  }

  /** Options that few need. The man page has them, and help stays short. */
  private static final Set<String> UNLISTED =
      Set.of(
          "--random-salt",
          "--batch-size",
          "--compress-program",
          "--sort",
          "--no-progress",
          "--version");

  private final CommandSpec spec = CommandSpec.create();
  private final Map<String, Setting<?>> settings = new HashMap<>();
  private List<String> examples = List.of();
  private final List<ArgSpec> inherited = new ArrayList<>();
  private boolean inheriting;

  CommandSyntax(Command command) {
    spec.name("shardsort " + command.name());
    spec.usageMessage()
        .description(command.summary(), "")
        .abbreviateSynopsis(true)
        .sortOptions(false)
        .longOptionsMaxWidth(LONGEST_OPTION)
        .width(HELP_WIDTH);
    spec.parser()
        .expandAtFiles(false)
        .overwrittenOptionsAllowed(true)
        .allowOptionsAsOptionParameters(true)
        .endOfOptionsDelimiter(GnuArguments.END_OF_OPTIONS)
        .unmatchedOptionsAllowedAsOptionParameters(true);
    command.describe(this);
    flag("Print details, and a stack trace on failure.", "--verbose");
    add(OptionSpec.builder("--version").versionHelp(true), "Print the version.");
    add(OptionSpec.builder("--help").usageHelp(true), "Print the options.");
  }

  CommandSyntax flag(String help, String... names) {
    return add(OptionSpec.builder(names).arity("0").type(boolean.class), help);
  }

  /** An option with a value. It may be repeated. */
  CommandSyntax option(String label, String help, String... names) {
    return add(valued("1", label, names), help);
  }

  /** An option whose value, if it has one, is attached with an equals sign; else it is empty. */
  CommandSyntax optionalValue(String label, String help, String... names) {
    return add(valued("0..1", label, names), help);
  }

  CommandSyntax settings(List<Setting<?>> all) {
    for (Setting<?> setting : all) {
      String longName = "--" + setting.name();
      String[] names =
          setting.letter().isEmpty()
              ? new String[] {longName}
              : new String[] {"-" + setting.letter(), longName};
      settings.put(longName, setting);
      if (setting.isFlag()) {
        flag(setting.help(), names);
      } else {
        add(
            valued("1", setting.label(), names)
                .completionCandidates(setting.choices().isEmpty() ? null : setting.choices()),
            setting.help());
      }
    }
    return this;
  }

  /** An option of this command alone, read with {@link Invocation#get}. */
  CommandSyntax option(Setting<?> own) {
    return option(own.label(), own.help(), "--" + own.name());
  }

  /** The command's operands; {@code arity} is a count or a range such as {@code 0..*}. */
  CommandSyntax operands(String label, String arity, String help) {
    spec.addPositional(
        PositionalParamSpec.builder()
            .paramLabel(label)
            .arity(arity)
            .index(arity.endsWith("*") ? "0..*" : "0")
            .required(!arity.startsWith("0"))
            .type(List.class)
            .auxiliaryTypes(String.class)
            .description(help)
            .build());
    return this;
  }

  /** Adds options that several commands share. */
  CommandSyntax with(Consumer<CommandSyntax> shared) {
    shared.accept(this);
    return this;
  }

  /** Adds options that another command's help lists, and says so under the summary. */
  CommandSyntax inheriting(String note, Consumer<CommandSyntax> options) {
    spec.usageMessage().description(spec.usageMessage().description()[0], note, "");
    inheriting = true;
    options.accept(this);
    inheriting = false;
    return this;
  }

  CommandSyntax examples(String... lines) {
    examples = List.of(lines);
    List<String> footer = new ArrayList<>(List.of("", "Examples:"));
    for (String line : lines) {
      footer.add("  " + line.replace("%", "%%"));
    }
    spec.usageMessage().footer(footer.toArray(new String[0]));
    return this;
  }

  List<String> examples() {
    return examples;
  }

  /** All operands and options but the borrowed. */
  List<ArgSpec> ownArguments() {
    return spec.args().stream().filter(argument -> !inherited.contains(argument)).toList();
  }

  CommandSpec spec() {
    return spec;
  }

  Invocation parse(List<String> arguments) {
    try {
      CommandLine parser = new CommandLine(spec).setInterpolateVariables(false);
      return new Invocation(parser.parseArgs(GnuArguments.normalize(spec, arguments)), settings);
    } catch (CommandLine.ParameterException e) {
      throw SortException.usage(e.getMessage() + "\nTry '" + spec.name() + " --help'.");
    }
  }

  String help() {
    return spec.commandLine().getUsageMessage(CommandLine.Help.Ansi.OFF);
  }

  private CommandSyntax add(OptionSpec.Builder option, String help) {
    boolean hidden = inheriting || !Collections.disjoint(UNLISTED, List.of(option.names()));
    OptionSpec built = option.description(help).hidden(hidden).build();
    spec.addOption(built);
    if (inheriting) {
      inherited.add(built);
    }
    return this;
  }

  private static OptionSpec.Builder valued(String arity, String label, String... names) {
    return OptionSpec.builder(names)
        .paramLabel(label)
        .arity(arity)
        .type(List.class)
        .auxiliaryTypes(String.class);
  }
}
