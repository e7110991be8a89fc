package dev.shardsort.cli.sort;

import dev.shardsort.SortException;
import dev.shardsort.cli.syntax.CommandSyntax;
import dev.shardsort.cli.syntax.Invocation;
import dev.shardsort.cli.terminal.Terminal;
import dev.shardsort.options.KeySpec;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.output.Destination;
import dev.shardsort.record.key.KeyUnderliner;
import dev.shardsort.record.key.LineOrdering;
import dev.shardsort.record.key.PosixLocale;
import dev.shardsort.record.key.SystemLocale;
import dev.shardsort.support.bytes.ByteSink;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * {@code sort --debug}: underlines the keys in the output, and points out likely mistakes in them.
 */
final class KeyDebugging {
  private KeyDebugging() {}

  static void describe(CommandSyntax syntax) {
    syntax.flag("Underline each line's keys, and warn of doubtful ones.", "--debug");
  }

  /** Standard output, with keys underlined if that is asked for. */
  static Destination around(
      Destination destination, Invocation invocation, SortOptions given, Terminal terminal) {
    if (!invocation.has("--debug")) {
      return destination;
    }
    if (!(destination instanceof Destination.OfStream stream)) {
      throw SortException.usage("options '-o --debug' are incompatible");
    }
    if (given.isTable()
        || given.has(Settings.RECORD_SIZE)
        || given.is(Settings.COUNT)
        || given.is(Settings.SHUFFLE)) {
      throw SortException.usage(
          "--debug shows the keys of plain lines; for a table, --verbose says how each column is read");
    }
    SortOptions options = SystemLocale.resolve(given);
    remarks(options).forEach(terminal::printMessage);
    ByteSink out =
        (bytes, offset, length) -> {
          try {
            stream.stream().write(bytes, offset, length);
          } catch (IOException e) {
            throw stream.unwritable(e);
          }
        };
    return new Destination.OfStream(
        stream.name(), new KeyUnderliner(options, out).asStream(), stream.onOpening());
  }

  private static List<String> remarks(SortOptions options) {
    List<String> remarks = new ArrayList<>();
    String locale =
        PosixLocale.of(options).collates()
            ? options.get(Settings.LOCALE_NAMES).orElseThrow().collate()
            : options.locale().map(Locale::toLanguageTag).orElse("");
    remarks.add(
        locale.isEmpty() ? "text is ordered by its bytes" : "text is ordered as in " + locale);
    List<KeySpec> keys = options.has(Settings.KEY) ? LineOrdering.keys(options) : List.of();
    for (int i = 0; i < keys.size(); i++) {
      KeySpec key = keys.get(i);
      String name = "key " + (i + 1);
      if (key.endField() < key.startField()) {
        remarks.add(name + " ends before it starts, so it has no effect");
      } else if (key.isNumeric() && key.endField() > key.startField()) {
        remarks.add(name + " is a number, but runs on past its field; end it, as in -k2,2n");
      } else if (!options.has(Settings.FIELD_SEPARATOR)
          && !key.has('b')
          && !key.isNumeric()
          && !key.has('M')
          && key.startField() > 1) {
        remarks.add("blanks before " + name + " count as part of it; add b to skip them");
      }
    }
    return remarks;
  }
}
