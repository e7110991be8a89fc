package dev.shardsort.cli;

import dev.shardsort.Setting;
import dev.shardsort.SortException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** The options and parameters of one command, and the parser that picocli makes of them. */
final class Syntax {
  private static final int HELP_WIDTH = 100;

  static {
    // Every value is taken as text, so picocli need not look for converters or for Groovy.
    System.setProperty("picocli.converters.excludes", "java.*");
    System.setProperty("picocli.disable.closures", "true");
  }

  private final CommandSpec spec = CommandSpec.create();
  private final Map<String, Setting<?>> settings = new HashMap<>();

  Syntax(Command command) {
    spec.name("shardsort " + command.name());
    spec.usageMessage()
        .description(command.summary(), "")
        .abbreviateSynopsis(true)
        .sortOptions(false)
        .width(HELP_WIDTH);
    spec.parser()
        .expandAtFiles(false)
        .overwrittenOptionsAllowed(true)
        .allowOptionsAsOptionParameters(true)
        .endOfOptionsDelimiter(GnuArguments.END_OF_OPTIONS)
        .unmatchedOptionsAllowedAsOptionParameters(true);
    command.describe(this);
    flag("Print details, and a stack trace on failure.", "--verbose");
    spec.addOption(OptionSpec.builder("--version").versionHelp(true).hidden(true).build());
    spec.addOption(OptionSpec.builder("--help").usageHelp(true).description("Print this.").build());
  }

  Syntax flag(String help, String... names) {
    spec.addOption(
        OptionSpec.builder(names).arity("0").type(boolean.class).description(escape(help)).build());
    return this;
  }

  /** An option with a value. It may be repeated. */
  Syntax option(String label, String help, String... names) {
    return valued("1", label, help, names);
  }

  /** An option whose value, if it has one, is attached with an equals sign; else it is empty. */
  Syntax optionalValue(String label, String help, String... names) {
    return valued("0..1", label, help, names);
  }

  Syntax settings(List<Setting<?>> all) {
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
        option(setting.label(), setting.help(), names);
      }
    }
    return this;
  }

  /** An option of this command alone, read with {@link Invocation#get}. */
  Syntax option(Setting<?> own) {
    return option(own.label(), own.help(), "--" + own.name());
  }

  /** The command's operands; {@code arity} is a count or a range such as {@code 0..*}. */
  Syntax operands(String label, String arity, String help) {
    spec.addPositional(
        PositionalParamSpec.builder()
            .paramLabel(label)
            .arity(arity)
            .index(arity.endsWith("*") ? "0..*" : "0")
            .required(!arity.startsWith("0"))
            .type(List.class)
            .auxiliaryTypes(String.class)
            .description(escape(help))
            .build());
    return this;
  }

  /** Adds options that several commands share. */
  Syntax with(Consumer<Syntax> shared) {
    shared.accept(this);
    return this;
  }

  Syntax examples(String... lines) {
    List<String> footer = new ArrayList<>(List.of("", "Examples:"));
    for (String line : lines) {
      footer.add("  " + escape(line));
    }
    spec.usageMessage().footer(footer.toArray(new String[0]));
    return this;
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

  private Syntax valued(String arity, String label, String help, String... names) {
    spec.addOption(
        OptionSpec.builder(names)
            .paramLabel(label)
            .arity(arity)
            .type(List.class)
            .auxiliaryTypes(String.class)
            .description(escape(help))
            .build());
    return this;
  }

  /** picocli passes help through {@code String.format}. */
  private static String escape(String help) {
    return help.replace("%", "%%");
  }
}
