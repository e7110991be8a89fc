package dev.shardsort.cli.syntax;

import dev.shardsort.options.Setting;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The options and operands of one command. {@link GnuArguments} parses by it, and {@link Help}
 * prints it.
 */
public final class CommandSyntax {
  private final String commandName;
  private final List<Option> options = new ArrayList<>();
  private final Map<String, Setting<?>> settings = new HashMap<>();
  private final List<String> description = new ArrayList<>();
  private List<String> examples = List.of();
  private Operands operands = new Operands("", 0, 0, "");
  private boolean inheriting;

  /** The arguments of a command that are not options. */
  public record Operands(String label, int least, int most, String help) {}

  /**
   * {@code own} adds the command's own options, which are listed before those that every command
   * has.
   */
  public CommandSyntax(String commandName, String summary, Consumer<CommandSyntax> own) {
    this.commandName = commandName;
    description.add(summary);
    own.accept(this);
    flag("Print details, and a stack trace on failure.", "--verbose");
    flag("Print the version.", "--version");
    flag("Print the options.", "--help");
  }

  public CommandSyntax flag(String help, String... names) {
    return add(names, Option.Value.NONE, "", help, List.of());
  }

  /** An option with a value. It may be repeated. */
  public CommandSyntax option(String label, String help, String... names) {
    return add(names, Option.Value.REQUIRED, label, help, List.of());
  }

  /** An option of this command alone, read with {@link Invocation#get}. */
  public CommandSyntax option(Setting<?> own) {
    return option(own.label(), own.help(), "--" + own.name());
  }

  /** An option that takes a value only after an equals sign. Otherwise its value is empty. */
  public CommandSyntax optionalValue(String label, String help, String... names) {
    return add(names, Option.Value.OPTIONAL, label, help, List.of());
  }

  public CommandSyntax settings(List<Setting<?>> all) {
    for (Setting<?> setting : all) {
      String longName = "--" + setting.name();
      String[] names =
          setting.letter().isEmpty()
              ? new String[] {longName}
              : new String[] {"-" + setting.letter(), longName};
      settings.put(longName, setting);
      add(
          names,
          setting.isFlag() ? Option.Value.NONE : Option.Value.REQUIRED,
          setting.label(),
          setting.help(),
          setting.choices());
    }
    return this;
  }

  /** The command takes exactly one operand. */
  public CommandSyntax operand(String label, String help) {
    operands = new Operands(label, 1, 1, help);
    return this;
  }

  /** The command takes any number of operands. */
  public CommandSyntax operands(String label, String help) {
    operands = new Operands(label, 0, Integer.MAX_VALUE, help);
    return this;
  }

  public Operands operands() {
    return operands;
  }

  /** Adds options that several commands share. */
  public CommandSyntax with(Consumer<CommandSyntax> shared) {
    shared.accept(this);
    return this;
  }

  /** Adds options that help does not list. The note under the summary says where they are. */
  public CommandSyntax inheriting(String note, Consumer<CommandSyntax> inherited) {
    description.add(note);
    inheriting = true;
    inherited.accept(this);
    inheriting = false;
    return this;
  }

  public CommandSyntax examples(String... lines) {
    examples = List.of(lines);
    return this;
  }

  public List<String> examples() {
    return examples;
  }

  /** As in {@code shardsort sort}. */
  public String name() {
    return "shardsort " + commandName;
  }

  public List<String> description() {
    return description;
  }

  public List<Option> options() {
    return options;
  }

  /** The sort's setting that an option stands for, if any. */
  @Nullable Setting<?> setting(String option) {
    return settings.get(option);
  }

  private CommandSyntax add(
      String[] names, Option.Value value, String label, String help, List<String> choices) {
    options.add(new Option(List.of(names), value, label, help, choices, inheriting));
    return this;
  }
}
