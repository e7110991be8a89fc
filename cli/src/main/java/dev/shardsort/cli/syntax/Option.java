package dev.shardsort.cli.syntax;

import java.util.List;

/**
 * One option of a command.
 *
 * @param names its letter, if it has one, and last its long name, with their dashes
 * @param label what help calls its value
 * @param choices the values that it takes, if they are few and fixed
 * @param inherited whether another command's help lists it instead
 */
public record Option(
    List<String> names,
    Value value,
    String label,
    String help,
    List<String> choices,
    boolean inherited) {
  /** Whether an option takes a value. */
  public enum Value {
    NONE,
    /** It takes a value only if that is attached with an equals sign. */
    OPTIONAL,
    REQUIRED
  }

  public String name() {
    return names.get(names.size() - 1);
  }
}
