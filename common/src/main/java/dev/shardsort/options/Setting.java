package dev.shardsort.options;

import dev.shardsort.SortException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;

/**
 * One option of a sort: its names, its help and how its text is read. The command line, the wire
 * and the HTTP API all carry settings as text and reach this one declaration.
 *
 * @param name the long name, without dashes
 * @param letter the one-letter name, or empty
 * @param label what help calls the value, or empty for a flag
 * @param help one sentence for {@code --help}
 * @param parser reads a value; throws {@link IllegalArgumentException} saying what it expected
 * @param <T> the type of the value
 */
public record Setting<T>(
    String name, String letter, String label, String help, Function<String, T> parser) {

  static Setting<Boolean> flag(String name, String help) {
    return of(name, "", help, Setting::parseFlag);
  }

  static Setting<String> text(String name, String label, String help) {
    return of(name, label, help, text -> text);
  }

  static <T> Setting<T> of(String name, String label, String help, Function<String, T> parser) {
    return new Setting<>(name, "", label, help, parser);
  }

  /** A whole number in a range. */
  public static Setting<Long> number(String name, long least, long most, String help) {
    return of(name, "N", help, text -> parseNumber(text, least, most));
  }

  /** A whole number in a range that an int holds. */
  public static Setting<Integer> count(String name, int least, int most, String help) {
    return of(name, "N", help, text -> (int) parseNumber(text, least, most));
  }

  /** One of an enum's constants, given by its name. */
  public static <E extends Enum<E>> Setting<E> choice(
      String name, String label, E[] all, String help) {
    return of(name, label, help, new OneOf<>(List.of(all)));
  }

  /** How a constant is spelled in options and reports. */
  public static String nameOf(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** A value as a user would type it. */
  public static String textOf(Object value) {
    return value instanceof Enum<?> constant ? nameOf(constant) : value.toString();
  }

  Setting<T> withLetter(char shortName) {
    return new Setting<>(name, String.valueOf(shortName), label, help, parser);
  }

  /** Whether the setting takes no value on the command line. */
  public boolean isFlag() {
    return label.isEmpty();
  }

  /** The values that it takes, if they are few and fixed. */
  public List<String> choices() {
    return parser instanceof OneOf<?> fixed ? fixed.names() : List.of();
  }

  /** Reads one value, or fails with a message that names the option. */
  public T parse(String text) {
    try {
      return parser.apply(text);
    } catch (IllegalArgumentException e) {
      throw SortException.usage("invalid --" + name + " '" + text + "': " + e.getMessage());
    }
  }

  private static boolean parseFlag(String text) {
    return switch (text) {
      case "", "true" -> true;
      case "false" -> false;
      default -> throw new IllegalArgumentException("expected true or false");
    };
  }

  private static long parseNumber(String text, long least, long most) {
    String expected =
        "expected a whole number"
            + (least == Long.MIN_VALUE ? "" : " from " + least)
            + (most == Long.MAX_VALUE ? "" : " to " + most);
    long number;
    try {
      number = Long.parseLong(text);
    } catch (NumberFormatException e) {
      throw new IllegalArgumentException(expected, e);
    }
    if (number < least || number > most) {
      throw new IllegalArgumentException(expected);
    }
    return number;
  }

  private record OneOf<E extends Enum<E>>(List<E> all) implements Function<String, E> {
    List<String> names() {
      List<String> names = new ArrayList<>();
      for (E constant : all) {
        names.add(nameOf(constant));
      }
      return names;
    }

    @Override
    public E apply(String text) {
      int index = names().indexOf(text);
      if (index < 0) {
        throw new IllegalArgumentException("expected one of " + String.join(", ", names()));
      }
      return all.get(index);
    }
  }
}
