package dev.shardsort.cli.syntax;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** Lays out help with picocli. A sort never loads it, which saves a third of a small sort. */
public final class Help {
  private static final int WIDTH = 100;
  private static final int LONGEST_OPTION = 26;

  /** Rarely needed options. They are listed only in the man page, so that help stays short. */
  private static final Set<String> UNLISTED =
      Set.of(
          "--random-source",
          "--random-salt",
          "--batch-size",
          "--compress-program",
          "--sort",
          "--no-progress",
          "--as-sort",
          "--sampling",
          "--oversampling",
          "--baseline",
          "--seed",
          "--row-group-rows",
          "--parquet-codec",
          "--version");

  private Help() {}

  public static String of(CommandSyntax syntax) {
    return new CommandLine(spec(syntax))
        .setInterpolateVariables(false)
        .getUsageMessage(CommandLine.Help.Ansi.OFF);
  }

  public static CommandSpec spec(CommandSyntax syntax) {
    CommandSpec spec = CommandSpec.create().name(syntax.name());
    spec.usageMessage()
        .description(
            Stream.concat(syntax.description().stream(), Stream.of("")).toArray(String[]::new))
        .abbreviateSynopsis(true)
        .sortOptions(false)
        .longOptionsMaxWidth(LONGEST_OPTION)
        .width(WIDTH);
    if (!syntax.examples().isEmpty()) {
      Stream<String> examples =
          syntax.examples().stream().map(line -> "  " + line.replace("%", "%%"));
      spec.usageMessage()
          .footer(Stream.concat(Stream.of("", "Examples:"), examples).toArray(String[]::new));
    }
    CommandSyntax.Operands operands = syntax.operands();
    if (operands.most() > 0) {
      spec.addPositional(
          PositionalParamSpec.builder()
              .paramLabel(operands.label())
              .arity(operands.most() == 1 ? "1" : "0..*")
              .index(operands.most() == 1 ? "0" : "0..*")
              .required(operands.least() > 0)
              .type(List.class)
              .auxiliaryTypes(String.class)
              .description(operands.help())
              .build());
    }
    syntax.options().forEach(option -> spec.addOption(spec(option)));
    return spec;
  }

  private static OptionSpec spec(Option option) {
    OptionSpec.Builder builder =
        OptionSpec.builder(option.names().toArray(String[]::new))
            .description(option.help())
            .hidden(option.inherited() || UNLISTED.contains(option.name()));
    if (option.value() == Option.Value.NONE) {
      return builder.arity("0").type(boolean.class).build();
    }
    return builder
        .paramLabel(option.label())
        .arity(option.value() == Option.Value.OPTIONAL ? "0..1" : "1")
        .type(List.class)
        .auxiliaryTypes(String.class)
        .completionCandidates(option.choices().isEmpty() ? null : option.choices())
        .build();
  }
}
