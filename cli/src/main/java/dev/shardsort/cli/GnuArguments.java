package dev.shardsort.cli;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/**
 * Rewrites arguments as GNU's getopt reads them into the one form that picocli cannot misread:
 * every option as {@code --its-full-name} or {@code --its-full-name=value}, then a mark, then
 * operands. Left to itself picocli would take {@code -t=} for an empty value, for one.
 */
final class GnuArguments {
  /** No real argument can hold a NUL, so "--" is free to be a value or a file. */
  static final String END_OF_OPTIONS = "\0";

  /** The long options of GNU sort that have no letter. */
  private static final Set<String> GNU_ONLY_LONG =
      Set.of(
          "--batch-size",
          "--compress-program",
          "--files0-from",
          "--help",
          "--parallel",
          "--random-source",
          "--sort",
          "--version");

  private final CommandSpec spec;
  private final Iterator<String> rest;
  private final List<String> options = new ArrayList<>();
  private final List<String> operands = new ArrayList<>();

  private GnuArguments(CommandSpec spec, List<String> arguments) {
    this.spec = spec;
    this.rest = arguments.iterator();
  }

  static String[] normalize(CommandSpec spec, List<String> arguments) {
    GnuArguments reader = new GnuArguments(spec, arguments);
    while (reader.rest.hasNext()) {
      reader.read(reader.rest.next());
    }
    reader.options.add(END_OF_OPTIONS);
    reader.options.addAll(reader.operands);
    return reader.options.toArray(new String[0]);
  }

  private void read(String argument) {
    if (argument.equals("--")) {
      rest.forEachRemaining(operands::add);
    } else if (argument.startsWith("--")) {
      readLong(argument);
    } else if (argument.startsWith("-") && argument.length() > 1) {
      readLetters(argument);
    } else {
      operands.add(argument);
    }
  }

  private void readLong(String argument) {
    int equals = argument.indexOf('=');
    OptionSpec option = find(equals < 0 ? argument : argument.substring(0, equals));
    if (equals >= 0 && option.arity().max() == 0) {
      throw mistake("option '" + option.longestName() + "' doesn't allow an argument");
    }
    add(option, equals < 0 ? null : argument.substring(equals + 1));
  }

  private void readLetters(String argument) {
    for (int at = 1; at < argument.length(); at++) {
      OptionSpec option = spec.optionsMap().get("-" + argument.charAt(at));
      if (option == null) {
        throw mistake("invalid option -- '" + argument.charAt(at) + "'");
      }
      if (option.arity().min() > 0 && at + 1 < argument.length()) {
        add(option, argument.substring(at + 1));
        return;
      }
      add(option, null);
    }
  }

  private void add(OptionSpec option, @Nullable String attached) {
    String name = option.longestName();
    if (attached == null && option.arity().min() > 0 && !rest.hasNext()) {
      throw mistake("option '" + name + "' requires an argument");
    }
    String value = attached != null ? attached : option.arity().min() > 0 ? rest.next() : "";
    options.add(option.arity().max() == 0 ? name : name + "=" + value);
  }

  /** An abbreviation that GNU sort accepts keeps its meaning, whatever options are added here. */
  private OptionSpec find(String prefix) {
    List<OptionSpec> all = new ArrayList<>();
    List<OptionSpec> gnu = new ArrayList<>();
    for (OptionSpec option : spec.options()) {
      String name = option.longestName();
      if (name.equals(prefix)) {
        return option;
      }
      if (name.startsWith(prefix)) {
        all.add(option);
        if (option.names().length > 1 || GNU_ONLY_LONG.contains(name)) {
          gnu.add(option);
        }
      }
    }
    List<OptionSpec> candidates = gnu.isEmpty() ? all : gnu;
    if (candidates.size() == 1) {
      return candidates.get(0);
    }
    throw mistake(
        candidates.isEmpty()
            ? "unrecognized option '" + prefix + "'"
            : "option '"
                + prefix
                + "' is ambiguous: "
                + candidates.stream().map(OptionSpec::longestName).toList());
  }

  private CommandLine.ParameterException mistake(String message) {
    return new CommandLine.ParameterException(spec.commandLine(), message);
  }
}
