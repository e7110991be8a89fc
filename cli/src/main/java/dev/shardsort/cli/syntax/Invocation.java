package dev.shardsort.cli.syntax;

import dev.shardsort.SortException;
import dev.shardsort.options.Setting;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.posix.FileNames;
import dev.shardsort.support.text.LosslessText;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The parsed arguments of one command. Options are looked up by their long name. */
public record Invocation(
    CommandSyntax syntax, Map<String, List<String>> valuesByOption, List<String> operands) {

  public boolean has(String option) {
    return valuesByOption.containsKey(option);
  }

  /** Every value given for an option, in order. */
  public List<String> values(String option) {
    return valuesByOption.getOrDefault(option, List.of());
  }

  /** The last value given for an option. */
  public @Nullable String value(String option) {
    List<String> all = values(option);
    return all.isEmpty() ? null : all.get(all.size() - 1);
  }

  public <T> Optional<T> get(Setting<T> own) {
    return Optional.ofNullable(value("--" + own.name())).map(own::parse);
  }

  public String required(String option) {
    String value = value(option);
    if (value == null) {
      throw SortException.usage(option + " is required");
    }
    return value;
  }

  /** The sort settings among the arguments. */
  public SortOptions sortOptions() {
    List<SortOptions.Choice> choices = new ArrayList<>();
    for (String option : valuesByOption.keySet()) {
      Setting<?> setting = syntax.setting(option);
      if (setting != null) {
        for (String text : setting.isFlag() ? List.of("true") : values(option)) {
          choices.add(new SortOptions.Choice(setting.name(), portable(setting, text)));
        }
      }
    }
    return new SortOptions(choices);
  }

  /** Spells a non-ASCII separator as \xHH, since other processes may use another encoding. */
  private static String portable(Setting<?> setting, String text) {
    if (text.length() != 1
        || text.charAt(0) <= Byte.MAX_VALUE
        || !setting.equals(Settings.FIELD_SEPARATOR)) {
      return text;
    }
    byte[] bytes = LosslessText.encode(text, FileNames.charset());
    return bytes.length == 1 ? "\\x" + HexFormat.of().formatHex(bytes) : text;
  }
}
