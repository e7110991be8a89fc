package dev.shardsort.cli.command;

import dev.shardsort.SortException;
import dev.shardsort.cli.syntax.CommandSyntax;
import dev.shardsort.cli.syntax.Invocation;
import dev.shardsort.cli.terminal.Terminal;
import dev.shardsort.compress.Compression;
import dev.shardsort.input.Source;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.posix.FileNames;
import dev.shardsort.record.key.LineOrdering;
import dev.shardsort.support.text.LosslessText;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The arguments of {@code sort} that name files, which only this process can open. */
public final class SortArguments {
  private SortArguments() {}

  public static void describeFileList(CommandSyntax syntax) {
    syntax.option(
        "FILE", "Read the inputs' names from this file, separated by NULs.", "--files0-from");
  }

  public static void describeRandomSource(CommandSyntax syntax) {
    syntax.option("FILE", "Take -R's order from this file's first bytes.", "--random-source");
  }

  /** The sort's settings, with the bytes of a random source in place of its name. */
  public static SortOptions options(Invocation invocation) {
    SortOptions options = invocation.sortOptions();
    String name = only(invocation, "--random-source", "multiple random sources specified");
    if (name == null
        || LineOrdering.keys(options).stream().noneMatch(key -> key.flags().contains("R"))) {
      return options;
    }
    Source source = new Source.OfPath(Terminal.path(name));
    try (InputStream in = source.open()) {
      byte[] salt = in.readNBytes(LineOrdering.SALT_BYTES);
      if (salt.length < LineOrdering.SALT_BYTES) {
        throw new EOFException("it has fewer than " + LineOrdering.SALT_BYTES + " bytes");
      }
      return options.with(Settings.RANDOM_SALT, HexFormat.of().formatHex(salt));
    } catch (IOException e) {
      throw source.unreadable(e);
    }
  }

  public static @Nullable String output(Invocation invocation) {
    if (invocation.has("--output") && invocation.has("--output-dir")) {
      throw SortException.usage("give either -o or --output-dir, not both");
    }
    return invocation.has("--output-dir")
        ? only(invocation, "--output-dir", "multiple output folders specified")
        : only(invocation, "--output", "multiple output files specified");
  }

  /**
   * The options, saying that the output is in parts if {@code --output-dir} is given. The parts of
   * partitions end as the first input does, since readers of such folders go by that.
   */
  public static SortOptions withParts(SortOptions options, Invocation invocation) {
    // A detached job's folder is named when it is fetched.
    if (!invocation.has("--output-dir")
        && options.writesParts()
        && (!invocation.has("--detach") || invocation.has("--output"))) {
      String option = Settings.PARTS.stream().filter(options::has).findFirst().orElseThrow().name();
      throw SortException.usage("--" + option + " needs --output-dir");
    }
    if (options.has(Settings.PARTITION_BY)
        && !options.has(Settings.PART_SUFFIX)
        && !invocation.operands().isEmpty()) {
      Matcher ending =
          Pattern.compile("\\.(csv|tsv|jsonl|ndjson|json|txt|log)$")
              .matcher(Compression.withoutEnding(invocation.operands().get(0)));
      return options.with(Settings.PART_SUFFIX, ending.find() ? ending.group() : "");
    }
    return invocation.has("--output-dir") && !options.writesParts()
        ? options.with(Settings.PART_SUFFIX, "")
        : options;
  }

  /** The operands, or the names in the file of {@code --files0-from}; "-" if there are neither. */
  public static List<String> inputs(Invocation invocation, Terminal terminal) {
    String list = invocation.value("--files0-from");
    List<String> operands = invocation.operands();
    if (list == null) {
      return operands.isEmpty() ? List.of("-") : operands;
    }
    if (!operands.isEmpty()) {
      throw SortException.usage(
          "extra operand '"
              + operands.get(0)
              + "': file operands cannot be combined with --files0-from");
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    terminal.source(list).copyTo(bytes::write);
    String text = LosslessText.decode(bytes.toByteArray(), 0, bytes.size(), FileNames.charset());
    if (text.isEmpty()) {
      throw SortException.usage("no input from '" + list + "'");
    }
    List<String> names =
        List.of(
            (text.endsWith("\0") ? text.substring(0, text.length() - 1) : text).split("\0", -1));
    for (int i = 0; i < names.size(); i++) {
      if (names.get(i).isEmpty() || names.get(i).equals("-")) {
        throw SortException.usage(
            list + ":" + (i + 1) + ": invalid file name '" + names.get(i) + "'");
      }
    }
    return names;
  }

  private static @Nullable String only(Invocation invocation, String option, String message) {
    if (new HashSet<>(invocation.values(option)).size() > 1) {
      throw SortException.usage(message);
    }
    return invocation.value(option);
  }
}
