package dev.shardsort.input.detect;

import dev.shardsort.SortException;
import dev.shardsort.memory.MemoryPool;
import dev.shardsort.options.Dialect;
import dev.shardsort.options.Format;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.record.format.RecordFormat;
import dev.shardsort.record.format.RowFormat;
import dev.shardsort.support.bytes.CodeUnits;
import dev.shardsort.support.text.Printable;
import java.nio.charset.Charset;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the {@link Layout} of a job's first file, and of each later one under the first one's
 * dialect.
 */
record LayoutReader(SortOptions options, MemoryPool memory, int maxRows, List<String> warnings) {
  /** A failed export may leave a byte-order mark or a line end, and no table. */
  boolean isEmpty(PeekedSource file) {
    return file.prefix().length == 0
        || (options.isTable()
            && file.isWhole()
            && new String(file.prefix(), EncodingDetector.of(file, options))
                .matches("\ufeff?[\r\n]*"));
  }

  /** Detects the dialect, unless that is known. */
  Layout first(PeekedSource file, @Nullable Dialect known) {
    FileStart start = FileStart.read(file, known, options, maxCommentBytes());
    if (start.lines().hasStartPattern() && start.comments().end() == start.text().bytes().length) {
      throw noMatch(file);
    }
    Layout layout =
        layout(
            start,
            known != null ? known : new DialectDetector(start, options, warnings).detect(),
            null);
    if (layout.rows().count() == 0
        && options.isTable()
        && !options.keyColumns().isEmpty()
        && options.get(Settings.FOOTER).orElse(0) > 0
        && layout.header().names().isEmpty()) {
      throw SortException.usage(file.name() + " has no row above its footer; lower --footer");
    }
    if (!layout.header().doubt().isEmpty()) {
      warnings.add(file.name() + ": " + layout.header().doubt());
    }
    return layout;
  }

  /** Refuses a file with another encoding or other line ends than the first. */
  Layout later(PeekedSource file, Layout model) {
    Dialect dialect = model.dialect();
    Charset charset = EncodingDetector.of(file, options);
    // Text that is all ASCII passes for UTF-8 and is right in any encoding of bytes.
    if (!charset.equals(dialect.charset())
        && !(dialect.units() == CodeUnits.BYTES
            && IntStream.range(0, file.prefix().length).allMatch(i -> file.prefix()[i] > 0))) {
      throw differs(
          file.name(),
          model,
          "is in " + charset + " (--encoding sets one for all), not " + dialect.charset(),
          "");
    }
    FileStart start = FileStart.read(file, dialect, options, maxCommentBytes());
    String text = start.text().glance(0, dialect.charset());
    if (dialect.format() != Format.LINES
        && (text.contains("\r") || text.contains("\n"))
        && !FileStart.lineEnd(text, dialect.format(), charset, options)
            .endsWith("" + dialect.terminator())) {
      throw differs(file.name(), model, "has other line ends, not " + dialect.lineEndName(), "");
    }
    Layout layout = layout(start, dialect, model.header());
    if (dialect.cells().isDelimited()
        && model.width() > 1
        && layout.width() == 1
        && layout.rows().count() > 0
        && model.header().names().isEmpty()
        && layout.rows().text(0).matches("(?s).*[,;|\t].*")) {
      throw differs(
          file.name(),
          model,
          "has another delimiter, not " + DialectDetector.name(dialect.cells()),
          "");
    }
    if (dialect.hasStartPattern()
        && start.comments().end() == start.text().bytes().length
        && !layout.hasTopOf(model)) {
      throw noMatch(file);
    }
    return layout;
  }

  /** Refuses a later file whose columns have other names. */
  static void checkHeader(Layout later, Layout model) {
    if (later.rows().count() > 0 && !later.header().agreesWith(model.header())) {
      boolean bothNamed = !later.header().names().isEmpty() && !model.header().names().isEmpty();
      throw differs(
          later.rows().file(),
          model,
          "has the header " + later.header().names() + ", not " + model.header().names(),
          bothNamed
              ? "\nTo match columns by name, use --union-columns; if these are rows, use --no-header."
              : "\nSay which it is with --header 1 or --no-header.");
    }
  }

  /** The sample doubles until the comments end, and the output keeps a copy of them. */
  private long maxCommentBytes() {
    return Math.min(1 << 29, Math.max(1 << 23, memory.totalBytes() / 16));
  }

  private Layout layout(FileStart start, Dialect dialect, @Nullable Header model) {
    Layout layout = Layout.of(start, dialect, model, options, maxRows);
    FirstRows rows = layout.rows();
    int wanted =
        options.is(Settings.NO_HEADER)
            ? 0
            : options.get(Settings.HEADER).orElse(dialect.hasCells() ? 1 : 0);
    if (wanted > rows.count() + start.comments().countBefore(rows.start(0))
        && !rows.isWholeFile()) {
      throw rows.problem(
          rows.count(),
          rows.reachesEnd()
              ? RecordFormat.of(dialect).unfinished(RowFormat.OPEN_QUOTE)
              : "the header must lie within the first " + FileStart.SAMPLE_BYTES + " bytes");
    }
    return layout;
  }

  private static SortException noMatch(PeekedSource file) {
    return SortException.input(file.name() + " has no line whose start matches --record-start");
  }

  private static SortException differs(String file, Layout model, String how, String advice) {
    return SortException.input(
        file + " " + Printable.of(how) + " like " + model.rows().file() + advice);
  }
}
