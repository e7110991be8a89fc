package dev.shardsort.cli.syntax;

import dev.shardsort.SortException;
import java.io.File;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a command's arguments as GNU's getopt does. */
public final class GnuArguments {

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

  /**
   * The options that each release after 0.1 added, the latest first. An abbreviation that fits an
   * older option means that.
   */
  private static final List<Set<String>> ADDED_LATER =
      List.of(
          Set.of(
              "--value-list",
              "--union-columns",
              "--record-start",
              "--record-lines",
              "--per",
              "--keep",
              "--keep-order",
              "--shuffle",
              "--partition-by",
              "--parts",
              "--curve",
              "--row-group-rows",
              "--parquet-codec",
              "shardsort validate --limit",
              "--local-dir",
              "shardsort validate --cluster",
              "shardsort validate --credentials",
              "shardsort validate --insecure",
              "shardsort validate --workers",
              "shardsort generate --cluster",
              "shardsort generate --credentials",
              "shardsort generate --insecure",
              "shardsort generate --workers",
              "shardsort generate --output-dir"),
          Set.of(
              "--as-sort",
              "--debug",
              "--footer",
              "--comment",
              "--escape",
              "--output-dir",
              "--part-size",
              "--part-suffix",
              "--data-port",
              "--task-timeout",
              "--detach",
              "--state-dir",
              "--keep-outputs",
              "--max-kept"));

  private static final String OLD_POSITION = "([0-9]{1,9})(?:\\.([0-9]{1,9}))?([bdfghiMnRrV]*)";

  private final CommandSyntax syntax;
  private final Deque<String> rest;
  private final Map<String, List<String>> values = new LinkedHashMap<>();
  private final List<String> operands = new ArrayList<>();

  private GnuArguments(CommandSyntax syntax, List<String> arguments) {
    this.syntax = syntax;
    this.rest = new ArrayDeque<>(arguments);
  }

  public static Invocation parse(CommandSyntax syntax, List<String> arguments) {
    GnuArguments reader = new GnuArguments(syntax, arguments);
    while (!reader.rest.isEmpty()) {
      reader.read(reader.rest.remove());
    }
    if (!reader.values.containsKey("--help") && !reader.values.containsKey("--version")) {
      reader.checkOperands();
    }
    return new Invocation(syntax, reader.values, reader.operands);
  }

  private void checkOperands() {
    if (operands.size() < syntax.operands().least()) {
      throw mistake("missing operand " + syntax.operands().label());
    }
    if (operands.size() > syntax.operands().most()) {
      throw mistake("extra operand '" + operands.get(syntax.operands().most()) + "'");
    }
  }

  private void read(String argument) {
    if (argument.equals("--")) {
      operands.addAll(rest);
      rest.clear();
    } else if (argument.startsWith("--")) {
      readLong(argument);
    } else if (argument.startsWith("-") && argument.length() > 1) {
      readLetters(argument);
    } else if (!(argument.startsWith("+")
        && syntax.setting("--key") != null
        && readOldKey(argument))) {
      operands.add(argument);
    }
  }

  /**
   * Reads an old-style key, {@code +POS1 [-POS2]}, whose positions count from zero. Without an end,
   * {@code +1} is a file's name if that file exists.
   */
  private boolean readOldKey(String argument) {
    Matcher start = Pattern.compile("\\+" + OLD_POSITION).matcher(argument);
    boolean hasEnd = !rest.isEmpty() && rest.getFirst().matches("-[0-9].*");
    if (!start.matches() || (!hasEnd && new File(argument).exists())) {
      return false;
    }
    String key = (number(start, 1) + 1) + "." + (number(start, 2) + 1) + start.group(3);
    if (hasEnd) {
      Matcher end = Pattern.compile("-" + OLD_POSITION).matcher(rest.remove());
      if (!end.matches()) {
        throw mistake("invalid end of the key " + argument + ": expected -F[.C][FLAGS]");
      }
      int field = number(end, 2) == 0 ? Math.max(1, number(end, 1)) : number(end, 1) + 1;
      key += "," + field + "." + number(end, 2) + end.group(3);
    }
    add(find("--key"), key);
    return true;
  }

  private static int number(Matcher position, int group) {
    return position.group(group) == null ? 0 : Integer.parseInt(position.group(group));
  }

  private void readLong(String argument) {
    int equals = argument.indexOf('=');
    Option option = find(equals < 0 ? argument : argument.substring(0, equals));
    if (equals >= 0 && option.value() == Option.Value.NONE) {
      throw mistake("option '" + option.name() + "' doesn't allow an argument");
    }
    add(option, equals < 0 ? null : argument.substring(equals + 1));
  }

  private void readLetters(String argument) {
    for (int at = 1; at < argument.length(); at++) {
      Option option = findLetter(argument.charAt(at));
      if (option.value() == Option.Value.REQUIRED && at + 1 < argument.length()) {
        add(option, argument.substring(at + 1));
        return;
      }
      add(option, null);
    }
  }

  private void add(Option option, @Nullable String attached) {
    String name = option.name();
    if (attached == null && option.value() == Option.Value.REQUIRED && rest.isEmpty()) {
      throw mistake("option '" + name + "' requires an argument");
    }
    String value =
        attached != null ? attached : option.value() == Option.Value.REQUIRED ? rest.remove() : "";
    values.putIfAbsent(name, new ArrayList<>());
    values.get(name).add(value);
  }

  /** Finds a long option. GNU sort's are preferred, so its abbreviations keep their meaning. */
  private Option find(String prefix) {
    List<Option> all = new ArrayList<>();
    List<Option> gnu = new ArrayList<>();
    for (Option option : syntax.options()) {
      String name = option.name();
      if (name.equals(prefix)) {
        return option;
      }
      if (name.startsWith(prefix)) {
        all.add(option);
        if (option.names().size() > 1 || GNU_ONLY_LONG.contains(name)) {
          gnu.add(option);
        }
      }
    }
    List<Option> candidates = gnu.isEmpty() ? all : gnu;
    for (Set<String> added : ADDED_LATER) {
      Predicate<Option> isAdded =
          option ->
              added.contains(option.name()) || added.contains(syntax.name() + " " + option.name());
      if (!candidates.stream().allMatch(isAdded)) {
        candidates.removeIf(isAdded);
      }
    }
    if (candidates.size() == 1) {
      return candidates.get(0);
    }
    throw mistake(
        candidates.isEmpty()
            ? "unrecognized option '" + prefix + "'"
            : "option '"
                + prefix
                + "' is ambiguous: "
                + candidates.stream().map(Option::name).toList());
  }

  private Option findLetter(char letter) {
    for (Option option : syntax.options()) {
      if (option.names().contains("-" + letter)) {
        return option;
      }
    }
    throw mistake("invalid option -- '" + letter + "'");
  }

  private SortException mistake(String message) {
    return SortException.usage(message + "\nTry '" + syntax.name() + " --help'.");
  }
}
