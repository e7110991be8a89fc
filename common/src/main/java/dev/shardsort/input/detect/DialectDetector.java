package dev.shardsort.input.detect;

import dev.shardsort.options.Dialect;
import dev.shardsort.options.Format;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.record.key.LineOrdering;
import dev.shardsort.record.table.CsvCells;
import dev.shardsort.record.table.Utf8Row;
import dev.shardsort.support.bytes.CodeUnits;
import dev.shardsort.support.compress.Compression;
import java.nio.charset.Charset;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Tells a file's dialect from its name and its first rows, where the options leave it open. */
final class DialectDetector {
  private static final String DELIMITERS = ",;\t|";
  private static final int JUDGED_ROWS = 200;
  private static final int JUDGED_BYTES = 1 << 16;
  private static final Pattern SEPARATOR_LINE =
      Pattern.compile("(?i)\"?sep=([\\t -~])\"?\\1*(?:\r\n|\r|\n)");

  private DialectDetector() {}

  static Dialect detect(PeekedSource file, SortOptions options) {
    Charset charset = EncodingDetector.of(file, options, options.isTable());
    String text = start(file, charset, options);
    if (!options.isTable()) {
      String lineEnd =
          options.is(Settings.ZERO_TERMINATED)
              ? "\0"
              : CodeUnits.of(charset) != CodeUnits.BYTES && text.contains("\r\n") ? "\r\n" : "\n";
      return new Dialect(Format.LINES, charset, lineEnd, ',', false, false);
    }
    Format format = options.get(Settings.FORMAT).orElseGet(() -> format(file.name(), text));
    Dialect plain = new Dialect(format, charset, lineEnd(text, format), ',', false, true);
    if (format == Format.JSONL) {
      return plain;
    }
    Matcher declared = SEPARATOR_LINE.matcher(text);
    int given = LineOrdering.separator(options);
    String candidates =
        given >= 0
            ? String.valueOf((char) given)
            : declared.lookingAt()
                ? declared.group(1)
                : format == Format.CSV ? DELIMITERS : options.has(Settings.FORMAT) ? "\t" : "\t,;|";
    Dialect best = plain;
    double bestScore = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < candidates.length(); i++) {
      Dialect dialect = withDelimiter(file, plain, candidates.charAt(i), options);
      double score =
          score(
              new FirstRows(file, dialect, rowsStart(file, dialect, options), JUDGED_ROWS),
              dialect,
              options);
      if (score > bestScore) {
        best = dialect;
        bestScore = score;
      }
    }
    return best;
  }

  /** Where rows start: after a byte-order mark, and a {@code sep=} line. */
  static int rowsStart(PeekedSource file, Dialect dialect, SortOptions options) {
    Matcher declared =
        SEPARATOR_LINE.matcher(dialect.hasCells() ? start(file, dialect.charset(), options) : "");
    return markBytes(file, dialect.charset(), options)
        + (declared.lookingAt() ? declared.end() * dialect.units().width() : 0);
  }

  /** Whether a later file's lines end in a way that the job's dialect reads. */
  static boolean endsLinesAlike(PeekedSource file, Dialect dialect, SortOptions options) {
    String text = start(file, dialect.charset(), options);
    boolean hasLineEnd = text.contains("\r") || text.contains("\n");
    return dialect.format() == Format.LINES
        || !hasLineEnd
        || lineEnd(text, dialect.format()).endsWith("" + dialect.terminator());
  }

  private static int markBytes(PeekedSource file, Charset charset, SortOptions options) {
    return options.isBinary() ? 0 : EncodingDetector.markBytes(file.prefix(), charset);
  }

  private static String start(PeekedSource file, Charset charset, SortOptions options) {
    int mark = markBytes(file, charset, options);
    return new String(
        file.prefix(), mark, Math.min(JUDGED_BYTES, file.prefix().length - mark), charset);
  }

  private static Format format(String name, String text) {
    String ending =
        Compression.withoutEnding(name).toLowerCase(Locale.ROOT).replaceAll("(?s).*\\.", "");
    return switch (ending) {
      case "csv" -> Format.CSV;
      case "tsv", "tab" -> Format.TSV;
      case "jsonl", "ndjson", "json" -> Format.JSONL;
      default ->
          Pattern.compile("\\s*(\\{\\s*[\"}]|\\[\\s*[\\[{\"0-9-])").matcher(text).lookingAt()
              ? Format.JSONL
              : Format.CSV;
    };
  }

  /** The first line end outside quotes; or the first at all, if a stray quote hides them. */
  private static String lineEnd(String text, Format format) {
    for (boolean respectsQuotes : new boolean[] {format != Format.JSONL, false}) {
      boolean inside = false;
      for (int at = 0; at < text.length(); at++) {
        char character = text.charAt(at);
        inside ^= respectsQuotes && character == '"';
        if (!inside && (character == '\n' || character == '\r')) {
          // CR CR LF comes from writing CRLF through a layer that adds another CR.
          return character == '\n'
              ? "\n"
              : text.startsWith("\r\n", at) || text.startsWith("\r\r\n", at) ? "\r\n" : "\r";
        }
      }
    }
    return "\n";
  }

  /** Spreadsheets quote cells between tabs, and most other programs do not. The rows tell which. */
  private static Dialect withDelimiter(
      PeekedSource file, Dialect plain, char delimiter, SortOptions options) {
    Dialect dialect = plain.withCells(delimiter, !options.is(Settings.NO_QUOTES), true);
    FirstRows firstRows =
        new FirstRows(file, dialect, rowsStart(file, dialect, options), JUDGED_ROWS);
    if (delimiter == '\t'
        && dialect.quoted()
        && !isWellQuoted(
            new FirstRows(file, dialect, firstRows.start(0), Integer.MAX_VALUE), dialect, file)) {
      dialect = dialect.withCells(delimiter, false, true);
      firstRows = new FirstRows(file, dialect, rowsStart(file, dialect, options), JUDGED_ROWS);
    }
    Header header = Header.find(firstRows, dialect, options);
    return dialect.withCells(delimiter, dialect.quoted(), width(firstRows, header) > 1);
  }

  private static boolean isWellQuoted(FirstRows firstRows, Dialect dialect, PeekedSource file) {
    CsvCells cells = new CsvCells(dialect);
    for (int i = 0; i < firstRows.count(); i++) {
      Utf8Row row = firstRows.row(i);
      if (!cells.isWellQuoted(row.bytes(), row.from(), row.to())) {
        return false;
      }
    }
    return firstRows.isWholeFile() || !file.isWhole();
  }

  /** The number of columns: the header's, or with none the widest first row's. */
  static int width(FirstRows firstRows, Header header) {
    return header.rows() > 0
        ? header.names().size()
        : IntStream.range(0, Math.min(JUDGED_ROWS, firstRows.count()))
            .map(i -> firstRows.cells(i).size())
            .max()
            .orElse(0);
  }

  /**
   * Most of all the named columns must be there. Then: rows as wide as the header, and none wider.
   */
  private static double score(FirstRows firstRows, Dialect dialect, SortOptions options) {
    Header header = Header.find(firstRows, dialect, options);
    int width = width(firstRows, header);
    double fitting = header.rows() > 0 && width > 1 ? 1 : 0;
    for (int i = header.rows(); i < firstRows.count(); i++) {
      int cells = firstRows.cells(i).size();
      fitting += cells > width ? -1 : cells == 1 ? 0 : cells == width ? 1 : 0.5;
    }
    return (header.hasAll(options) ? 4 : 0)
        + fitting / (firstRows.count() + 1)
        + Math.min(width, 100) / 1e6;
  }
}
