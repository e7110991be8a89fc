package dev.shardsort.options;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.StringJoiner;

/** A job's options and keys for people, in the form in which they can be typed again. */
public final class TypedOptions {
  private static final String PLAIN = "_-+=:,./%@";

  private TypedOptions() {}

  /** It leaves out what only shardsort adds. */
  public static String of(SortOptions options) {
    StringJoiner line = new StringJoiner(" ");
    for (SortOptions.Choice choice : options.choices()) {
      Setting<?> setting = Settings.named(choice.name());
      if (isTyped(setting, choice.text())) {
        line.add("--" + choice.name() + (setting.isFlag() ? "" : "=" + quoted(choice.text())));
      }
    }
    return line.toString();
  }

  /**
   * The columns and keys that it orders by, the first that counts first; none if that is the whole
   * record.
   */
  public static List<String> keys(SortOptions options) {
    List<String> keys = new ArrayList<>(options.keyColumns());
    for (SortOptions.Choice choice : options.choices()) {
      if (choice.name().equals(Settings.KEY.name())) {
        keys.add("-k" + choice.text());
      } else if (choice.name().equals(Settings.KEY_OFFSET.name())
          || choice.name().equals(Settings.KEY_SIZE.name())) {
        keys.add("--" + choice.name() + "=" + choice.text());
      }
    }
    return keys;
  }

  private static boolean isTyped(Setting<?> setting, String text) {
    boolean isAdded =
        setting.equals(Settings.RANDOM_SALT)
            || (setting.equals(Settings.PART_SUFFIX) && text.isEmpty());
    boolean isTurnedOff = setting.isFlag() && Boolean.FALSE.equals(setting.parse(text));
    return Settings.all().contains(setting) && !isAdded && !isTurnedOff;
  }

  /** As bash reads it. */
  private static String quoted(String text) {
    boolean isPlain = !text.isEmpty();
    boolean hasControl = false;
    StringBuilder escaped = new StringBuilder();
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      isPlain &= Character.isLetterOrDigit(c) || PLAIN.indexOf(c) >= 0;
      hasControl |= c < ' ';
      escaped.append(escape(c));
    }
    if (isPlain) {
      return text;
    }
    return hasControl ? "$'" + escaped + "'" : "'" + text.replace("'", "'\\''") + "'";
  }

  /** A character as it stands between {@code $'} and {@code '}. */
  private static String escape(char c) {
    return switch (c) {
      case '\t' -> "\\t";
      case '\\', '\'' -> "\\" + c;
      default -> c < ' ' ? "\\x" + HexFormat.of().toHexDigits((byte) c) : String.valueOf(c);
    };
  }
}
