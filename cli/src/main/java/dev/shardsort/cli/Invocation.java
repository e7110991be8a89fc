package dev.shardsort.cli;

import dev.shardsort.SortException;
import dev.shardsort.options.Setting;
import dev.shardsort.options.SortOptions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;
import picocli.CommandLine.ParseResult;

/** The parsed arguments of one command. Options are looked up by their long name. */
final class Invocation {
  private final ParseResult parsed;
  private final Map<String, Setting<?>> settings;

  Invocation(ParseResult parsed, Map<String, Setting<?>> settings) {
    this.parsed = parsed;
    this.settings = settings;
  }

  boolean has(String option) {
    return parsed.hasMatchedOption(option);
  }

  /** Every value given for an option, in order. */
  List<String> values(String option) {
    OptionSpec matched = parsed.matchedOption(option);
    return matched == null ? List.of() : matched.originalStringValues();
  }

  /** The last value given for an option. */
  @Nullable String value(String option) {
    List<String> values = values(option);
    return values.isEmpty() ? null : values.get(values.size() - 1);
  }

  <T> Optional<T> get(Setting<T> own) {
    return Optional.ofNullable(value("--" + own.name())).map(own::parse);
  }

  String required(String option) {
    String value = value(option);
    if (value == null) {
      throw SortException.usage(option + " is required");
    }
    return value;
  }

  List<String> operands() {
    PositionalParamSpec matched = parsed.matchedPositional(0);
    return matched == null ? List.of() : matched.originalStringValues();
  }

  /** The sort settings among the arguments. */
  SortOptions sortOptions() {
    List<SortOptions.Choice> choices = new ArrayList<>();
    for (OptionSpec option : parsed.matchedOptionsSet()) {
      Setting<?> setting = settings.get(option.longestName());
      if (setting != null) {
        for (String text : setting.isFlag() ? List.of("true") : option.originalStringValues()) {
          choices.add(new SortOptions.Choice(setting.name(), text));
        }
      }
    }
    return new SortOptions(choices);
  }
}
