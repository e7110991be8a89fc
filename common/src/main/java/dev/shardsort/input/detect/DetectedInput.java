package dev.shardsort.input.detect;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shardsort.SortException;
import dev.shardsort.input.Source;
import dev.shardsort.options.ColumnSpec;
import dev.shardsort.options.Dialect;
import dev.shardsort.options.Format;
import dev.shardsort.options.LocaleNames;
import dev.shardsort.options.Setting;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortColumn;
import dev.shardsort.options.SortOptions;
import dev.shardsort.record.format.RowFormat;
import dev.shardsort.record.key.SystemLocale;
import dev.shardsort.storage.MemoryBudget;
import dev.shardsort.support.bytes.CodeUnits;
import dev.shardsort.support.compress.BinaryFormats;
import dev.shardsort.support.compress.Compression;
import dev.shardsort.support.compress.WindowLimit;
import dev.shardsort.support.text.Printable;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A job's sources, made ready for sorting by a look at the first that has any content. */
public final class DetectedInput {
  /** The dialect, the header and the types are decided from this much. */
  private static final int PREFIX_BYTES = 1 << 20;

  private final SortOptions given;
  private final int prefixBytes;
  private final WindowLimit windowLimit;
  private final List<Source> sources = new ArrayList<>();
  private final List<String> detectedLayout = new ArrayList<>();
  private final List<String> detectedColumns = new ArrayList<>();
  private SortOptions options;
  private byte[] preamble = new byte[0];
  private @Nullable Layout layout;
  private boolean columnsKnown;

  /** What the first file showed, to which all later ones must conform. */
  private record Layout(String file, Dialect dialect, Header header) {}

  /** A file's first rows, and which of them are its header. */
  private record FileStart(PeekedSource file, FirstRows firstRows, Header header) {
    LazySource.Opened opened() {
      return new LazySource.Opened(
          file.withoutPrefix(), Math.min(file.prefix().length, firstRows.start(header.rows())));
    }
  }

  /** Reads the prefix of the first source. The others are looked at when they are opened. */
  public DetectedInput(SortOptions options, List<? extends Source> all, WindowLimit windowLimit) {
    this.windowLimit = windowLimit;
    this.given = SystemLocale.resolve(options).without(Settings.DIALECT).without(Settings.COLUMN);
    this.options = given;
    boolean needsRows = given.isTable() || given.has(Settings.HEADER);
    this.prefixBytes = needsRows ? PREFIX_BYTES : EncodingDetector.MARK_BYTES;
    for (Source source : all) {
      if (given.has(Settings.RECORD_SIZE)) {
        // Random bytes can start as an archive does, so here the name must say so too.
        sources.add(
            Compression.ofName(source.name()).isPresent()
                ? new LazySource(source, () -> new LazySource.Opened(peek(source), 0))
                : source);
      } else if (given.isBinary() && !needsRows) {
        sources.add(source);
      } else if (layout != null && columnsKnown) {
        Layout first = layout;
        sources.add(new LazySource(source, () -> recordsOf(peek(source), first)));
      } else {
        LazySource.Opened opened = detect(peek(source));
        sources.add(new LazySource(source, () -> opened));
      }
    }
  }

  /** The same for work that keeps nothing else of any size. */
  public DetectedInput(SortOptions options, List<? extends Source> all, MemoryBudget budget) {
    this(options, all, new WindowLimit(budget.totalBytes(), bytes -> {}));
  }

  /** The options with all that was detected. */
  public SortOptions options() {
    return options;
  }

  /** The sources, decompressed, each telling how much of it is preamble. */
  public List<Source> sources() {
    return sources;
  }

  /** What stays on top of the output. */
  public byte[] preamble() {
    return preamble;
  }

  /** What is doubtful, for people. */
  public List<String> warnings() {
    String missing = given.get(Settings.LOCALE_NAMES).map(LocaleNames::missing).orElse("");
    return missing.isEmpty() || !given.has(Settings.LOCALE)
        ? List.of()
        : List.of(
            "the locale "
                + Printable.of(missing)
                + " is not installed, so text is in byte order; 'locale -a' lists those that are");
  }

  /** What was detected, for people. */
  public List<String> descriptions() {
    return Stream.concat(detectedLayout.stream(), detectedColumns.stream()).toList();
  }

  private PeekedSource peek(Source source) {
    PeekedSource file =
        new PeekedSource(source, prefixBytes, given.isBinary() ? null : windowLimit);
    if (given.isTable()) {
      BinaryFormats.checkTable(file.name(), file.prefix(), EncodingDetector.of(file, given, true));
    }
    // Plain lines need no rows, unless they are UTF-16: then a last line gets CRLF if the others
    // have it.
    boolean needsMore =
        prefixBytes < PREFIX_BYTES
            && !given.has(Settings.RECORD_SIZE)
            && CodeUnits.of(EncodingDetector.of(file, given, false)) != CodeUnits.BYTES;
    return needsMore ? new PeekedSource(file, PREFIX_BYTES, /* windowLimit= */ null) : file;
  }

  /**
   * The first file with content gives the dialect and the header, and the first with rows the
   * types.
   */
  private LazySource.Opened detect(PeekedSource file) {
    if (isEmpty(file)) {
      return new LazySource.Opened(file, file.prefix().length);
    }
    Dialect dialect = layout != null ? layout.dialect : DialectDetector.detect(file, given);
    FileStart fileStart =
        layout != null ? conformingFileStart(file, layout) : fileStart(file, dialect);
    if (layout == null) {
      layout = new Layout(file.name(), dialect, fileStart.header);
      detectLayout(fileStart, dialect);
    }
    detectColumns(fileStart, dialect);
    return fileStart.opened();
  }

  private void detectColumns(FileStart fileStart, Dialect dialect) {
    FirstRows firstRows = fileStart.firstRows;
    columnsKnown =
        !given.has(Settings.BY)
            || !firstRows.isWholeFile()
            || firstRows.count() > fileStart.header.rows();
    options = options.without(Settings.COLUMN);
    detectedColumns.clear();
    for (ColumnSpec by : given.all(Settings.BY)) {
      SortColumn column =
          new ColumnTypeDetector(firstRows, fileStart.header, dialect, given, fileStart.file.name())
              .resolve(by);
      options = options.with(Settings.COLUMN, column.toText());
      detectedColumns.add(describe(by, column));
    }
  }

  /** A failed export may leave a byte-order mark or a line end, and no table. */
  private boolean isEmpty(PeekedSource file) {
    return file.prefix().length == 0
        || (given.isTable()
            && file.isWhole()
            && new String(file.prefix(), EncodingDetector.of(file, given, true))
                .matches("\ufeff?[\r\n]*"));
  }

  private void detectLayout(FileStart fileStart, Dialect dialect) {
    FirstRows firstRows = fileStart.firstRows;
    Header header = fileStart.header;
    preamble = firstRows.before(header.rows());
    if (dialect.format() != Format.LINES || !dialect.charset().equals(UTF_8)) {
      options = options.with(Settings.DIALECT, dialect.toText());
      detectedLayout.add(describe(dialect, header));
    }
    if (dialect.hasCells() && header.rows() > 0 && given.is(Settings.COUNT)) {
      int at = firstRows.start(header.rows() - 1);
      byte[] title = dialect.units().encode("count" + dialect.delimiter());
      preamble =
          ByteBuffer.allocate(preamble.length + title.length)
              .put(preamble, 0, at)
              .put(title)
              .put(preamble, at, preamble.length - at)
              .array();
    }
  }

  private LazySource.Opened recordsOf(PeekedSource file, Layout first) {
    return isEmpty(file)
        ? new LazySource.Opened(file, file.prefix().length)
        : conformingFileStart(file, first).opened();
  }

  /** Refuses a file that does not conform to the first. */
  private FileStart conformingFileStart(PeekedSource file, Layout first) {
    Charset charset = EncodingDetector.of(file, given, given.isTable());
    // Text that is all ASCII passes for UTF-8 and is right in any encoding of bytes.
    boolean ascii = IntStream.range(0, file.prefix().length).allMatch(i -> file.prefix()[i] > 0);
    if (!charset.equals(first.dialect.charset())
        && !(ascii && first.dialect.units() == CodeUnits.BYTES)) {
      throw differs(
          file,
          first,
          "is in " + charset + " (--encoding sets one for all), not " + first.dialect.charset());
    }
    if (!DialectDetector.endsLinesAlike(file, first.dialect, given)) {
      throw differs(file, first, "has other line ends, not " + first.dialect.lineEndName());
    }
    FileStart fileStart = fileStart(file, first.dialect);
    if (fileStart.firstRows.count() > 0 && !fileStart.header.agreesWith(first.header)) {
      throw differs(
          file,
          first,
          "has the header " + fileStart.header.names() + ", not " + first.header.names());
    }
    return fileStart;
  }

  private FileStart fileStart(PeekedSource file, Dialect dialect) {
    FirstRows firstRows =
        new FirstRows(
            file,
            dialect,
            DialectDetector.rowsStart(file, dialect, given),
            prefixBytes == PREFIX_BYTES ? Integer.MAX_VALUE : 0);
    int wanted =
        given.is(Settings.NO_HEADER)
            ? 0
            : given.get(Settings.HEADER).orElse(dialect.hasCells() ? 1 : 0);
    if (wanted > firstRows.count() && !firstRows.isWholeFile()) {
      String tooLong = "the header must lie within the first " + PREFIX_BYTES + " bytes";
      throw firstRows.problem(firstRows.count(), file.isWhole() ? RowFormat.OPEN_QUOTE : tooLong);
    }
    return new FileStart(file, firstRows, Header.find(firstRows, dialect, given));
  }

  private static SortException differs(PeekedSource file, Layout first, String how) {
    return new SortException(
        SortException.Kind.INPUT, file.name() + " " + Printable.of(how) + " like " + first.file);
  }

  private static String describe(Dialect dialect, Header header) {
    String delimiter = dialect.delimiter() == '\t' ? "tab" : "'" + dialect.delimiter() + "'";
    return "format "
        + Setting.nameOf(dialect.format())
        + ", encoding "
        + dialect.charset()
        + ", line ends "
        + Printable.of(dialect.lineEndName())
        + (dialect.hasCells()
            ? ", delimiter " + delimiter + (dialect.quoted() ? "" : ", no quotes")
            : "")
        + ", header rows "
        + header.rows();
  }

  private String describe(ColumnSpec by, SortColumn column) {
    String style =
        switch (column.type()) {
          case NUM -> column.decimalComma() ? ", decimal comma" : ", decimal point";
          case DATE ->
              ", "
                  + given
                      .get(Settings.DATE_FORMAT)
                      .orElse(column.dayFirst() ? "day before month" : "month before day");
          default -> "";
        };
    return "column '" + by.column() + "': " + Setting.nameOf(column.type()) + style;
  }
}
