package dev.shardsort.input.detect;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.shardsort.SortException;
import dev.shardsort.input.Source;
import dev.shardsort.options.Dialect;
import dev.shardsort.options.Format;
import dev.shardsort.options.LocaleNames;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.record.format.RowFormat;
import dev.shardsort.record.key.SystemLocale;
import dev.shardsort.storage.MemoryBudget;
import dev.shardsort.support.bytes.CodeUnits;
import dev.shardsort.support.compress.Archive;
import dev.shardsort.support.compress.Compression;
import dev.shardsort.support.compress.WindowLimit;
import dev.shardsort.support.concurrent.ParallelLoop;
import dev.shardsort.support.text.Printable;
import java.io.ByteArrayOutputStream;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A job's sources, made ready for sorting by a look at the first that has any content. */
public final class DetectedInput {
  private final SortOptions given;
  private final SourceOpener opener;
  private final Archive.Unpacker unpacker;
  private final long maxCommentBytes;
  private final List<Source> sources = new ArrayList<>();
  private final List<FooterSource> footers = new ArrayList<>();
  private final List<String> warnings = Collections.synchronizedList(new ArrayList<>());
  private List<ColumnTypeDetector.Resolved> columns = List.of();
  private List<String> columnWarnings = List.of();

  /** That of the first file with content, to which all later ones must conform. */
  private @Nullable Layout first;

  private boolean columnsKnown;

  /** Reads the start of the first source. The others are looked at when they are opened. */
  public DetectedInput(
      SortOptions options,
      List<? extends Source> all,
      WindowLimit windowLimit,
      ParallelLoop threads,
      Archive.Unpacker unpacker) {
    this.unpacker = unpacker;
    this.given = SystemLocale.resolve(options).without(Settings.DIALECT).without(Settings.COLUMN);
    this.opener = new SourceOpener(given, windowLimit, threads, warnings);
    // The sample doubles until the comments end, and the output keeps a copy of them.
    this.maxCommentBytes = Math.min(1 << 29, Math.max(1 << 23, windowLimit.budgetBytes() / 16));
    for (Source source : all) {
      sources.add(prepare(source));
    }
    if (first != null && (first.dialect().hasCells() || given.has(Settings.FOOTER))) {
      for (int i = 0; i < sources.size(); i++) {
        footers.add(
            new FooterSource(
                sources.get(i), first.dialect(), given.get(Settings.FOOTER).orElse(0)));
        sources.set(i, footers.get(i));
      }
    }
  }

  /** The same for work that keeps nothing else of any size. */
  public DetectedInput(SortOptions options, List<? extends Source> all, MemoryBudget budget) {
    this(
        options,
        all,
        new WindowLimit(budget.totalBytes(), bytes -> {}),
        ParallelLoop.SEQUENTIAL,
        Archive.Unpacker.NONE);
  }

  /** The options with all that was detected. */
  public SortOptions options() {
    SortOptions options =
        isPlain() ? given : given.with(Settings.DIALECT, requireNonNull(first).dialect().toText());
    for (ColumnTypeDetector.Resolved resolved : columns) {
      options = options.with(Settings.COLUMN, resolved.column().toText());
    }
    return options;
  }

  /** The sources, decompressed, each telling how much of it is no records. */
  public List<Source> sources() {
    return sources;
  }

  /** What stays on top of the output. */
  public byte[] preamble() {
    if (first == null) {
      return new byte[0];
    }
    byte[] top = first.rows().before(first.header().rows());
    Dialect dialect = first.dialect();
    ByteArrayOutputStream preamble = new ByteArrayOutputStream();
    boolean counts =
        dialect.hasCells()
            && first.header().namesRow() != Header.NO_ROW
            && given.is(Settings.COUNT);
    int names = counts ? first.rows().start(first.header().namesRow()) : 0;
    preamble.write(top, 0, names);
    preamble.writeBytes(
        dialect.units().encode(counts ? "count" + dialect.cells().delimiter() : ""));
    preamble.write(top, names, top.length - names);
    return preamble.toByteArray();
  }

  /** Once the sources have been read: the footers of all of them, which end the output. */
  public byte[] postamble() {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    for (FooterSource source :
        given.get(Settings.FOOTER).orElse(0) > 0 ? footers : List.<FooterSource>of()) {
      all.writeBytes(source.kept());
      all.writeBytes(
          new RowFormat(requireNonNull(first).dialect())
              .missingEnding(source.name(), source.kept().length, source.kept()));
    }
    return all.toByteArray();
  }

  /** Once the sources have been read: what is doubtful, for people. */
  public List<String> warnings() {
    List<String> all = new ArrayList<>(warnings);
    all.addAll(columnWarnings);
    String missing = given.get(Settings.LOCALE_NAMES).map(LocaleNames::missing).orElse("");
    if (!missing.isEmpty() && given.has(Settings.LOCALE)) {
      all.add(
          "the locale "
              + Printable.of(missing)
              + " is not installed, so text is in byte order; 'locale -a' lists those that are");
    }
    for (FooterSource source : given.has(Settings.FOOTER) ? List.<FooterSource>of() : footers) {
      Optional<String> doubt = LastRows.doubt(source.kept(), requireNonNull(first));
      if (doubt.isPresent()) {
        all.add(source.name() + ": " + doubt.get());
        break;
      }
    }
    return all;
  }

  /** What was detected, for people. */
  public List<String> descriptions() {
    return isPlain() ? List.of() : Descriptions.of(requireNonNull(first), columns, given);
  }

  private boolean isPlain() {
    return first == null
        || (first.dialect().format() == Format.LINES && first.dialect().charset().equals(UTF_8));
  }

  private Source prepare(Source source) {
    if (given.has(Settings.RECORD_SIZE)) {
      // Random bytes can start as an archive does, so here the name must say so too.
      return Compression.ofName(source.name()).isPresent()
          ? new LazySource(
              source, () -> new LazySource.Opened(opener.open(source).withoutPrefix(unpacker), 0))
          : source;
    }
    if (given.isBinary() && !opener.needsRows()) {
      return source;
    }
    if (columnsKnown) {
      return new LazySource(source, () -> look(source, false));
    }
    LazySource.Opened opened = look(source, true);
    return new LazySource(source, () -> opened);
  }

  /**
   * The first file with content gives the dialect and the header, and the first with rows the
   * types.
   */
  private LazySource.Opened look(Source source, boolean detectsColumns) {
    PeekedSource file = opener.open(source);
    if (isEmpty(file)) {
      return new LazySource.Opened(file, file.prefix().length);
    }
    Layout layout = first == null ? detectLayout(file) : conformingLayout(file, first);
    if (detectsColumns) {
      first = first == null ? layout : first;
      columnWarnings = new ArrayList<>();
      columns = new ColumnTypeDetector(layout, given, columnWarnings).detect();
      columnsKnown =
          !given.has(Settings.BY)
              || !layout.rows().isWholeFile()
              || layout.rows().count() > layout.header().rows();
    }
    return new LazySource.Opened(
        layout.start().source().withoutPrefix(unpacker), layout.preambleBytes());
  }

  /** A failed export may leave a byte-order mark or a line end, and no table. */
  private boolean isEmpty(PeekedSource file) {
    return file.prefix().length == 0
        || (given.isTable()
            && file.isWhole()
            && new String(file.prefix(), EncodingDetector.of(file, given, true))
                .matches("\ufeff?[\r\n]*"));
  }

  private Layout detectLayout(PeekedSource file) {
    FileStart start = FileStart.read(file, null, given, maxCommentBytes);
    Layout layout = layout(start, new DialectDetector(start, given, warnings).detect(), null);
    if (!layout.header().doubt().isEmpty()) {
      warnings.add(file.name() + ": " + layout.header().doubt());
    }
    return layout;
  }

  /** Refuses a file that does not conform to the first. */
  private Layout conformingLayout(PeekedSource file, Layout model) {
    Dialect dialect = model.dialect();
    Charset charset = EncodingDetector.of(file, given, given.isTable());
    // Text that is all ASCII passes for UTF-8 and is right in any encoding of bytes.
    if (!charset.equals(dialect.charset())
        && !(dialect.units() == CodeUnits.BYTES
            && IntStream.range(0, file.prefix().length).allMatch(i -> file.prefix()[i] > 0))) {
      throw differs(
          file,
          model,
          "is in " + charset + " (--encoding sets one for all), not " + dialect.charset());
    }
    FileStart start = FileStart.read(file, dialect, given, maxCommentBytes);
    String text = start.text().glance(0, dialect.charset());
    if (dialect.format() != Format.LINES
        && (text.contains("\r") || text.contains("\n"))
        && !FileStart.lineEnd(text, dialect.format(), charset, given)
            .endsWith("" + dialect.terminator())) {
      throw differs(file, model, "has other line ends, not " + dialect.lineEndName());
    }
    Layout layout = layout(start, dialect, model.header());
    if (layout.rows().count() > 0 && !layout.header().agreesWith(model.header())) {
      throw differs(
          file,
          model,
          "has the header " + layout.header().names() + ", not " + model.header().names());
    }
    return layout;
  }

  private Layout layout(FileStart start, Dialect dialect, @Nullable Header model) {
    Layout layout =
        Layout.of(start, dialect, model, given, opener.needsRows() ? Integer.MAX_VALUE : 0);
    FirstRows rows = layout.rows();
    int wanted =
        given.is(Settings.NO_HEADER)
            ? 0
            : given.get(Settings.HEADER).orElse(dialect.hasCells() ? 1 : 0);
    if (wanted > rows.count() + start.comments().countBefore(rows.start(0))
        && !rows.isWholeFile()) {
      throw rows.problem(
          rows.count(),
          rows.reachesEnd()
              ? RowFormat.OPEN_QUOTE
              : "the header must lie within the first " + FileStart.SAMPLE_BYTES + " bytes");
    }
    return layout;
  }

  private static SortException differs(PeekedSource file, Layout model, String how) {
    return new SortException(
        SortException.Kind.INPUT,
        file.name() + " " + Printable.of(how) + " like " + model.rows().file());
  }
}
