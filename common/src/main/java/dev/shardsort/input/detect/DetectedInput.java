package dev.shardsort.input.detect;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.shardsort.SortException;
import dev.shardsort.compress.Archive;
import dev.shardsort.compress.Compression;
import dev.shardsort.input.Source;
import dev.shardsort.memory.MemoryPool;
import dev.shardsort.options.Dialect;
import dev.shardsort.options.Findings;
import dev.shardsort.options.Format;
import dev.shardsort.options.LocaleNames;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.record.ReadStatistics;
import dev.shardsort.record.SortSpec;
import dev.shardsort.record.format.RowFormat;
import dev.shardsort.record.key.SystemLocale;
import dev.shardsort.resources.JobResources;
import dev.shardsort.support.bytes.CodeUnits;
import dev.shardsort.support.text.Printable;
import java.io.ByteArrayOutputStream;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A job's sources, made ready for sorting by a look at the first that has any content. */
public final class DetectedInput {
  private final SortOptions given;
  private final SourceOpener opener;
  private final MemoryPool memory;
  private final long maxCommentBytes;
  private final List<Source> sources = new ArrayList<>();
  private final List<LazySource> contents = new ArrayList<>();

  private final List<FooterSource> footers = new ArrayList<>();
  private final List<String> warnings = Collections.synchronizedList(new ArrayList<>());
  private List<ColumnTypeDetector.Resolved> columns = List.of();
  private List<String> columnWarnings = List.of();

  /** The layout of the first file with content. Later files must conform to it. */
  private @Nullable Layout first;

  private @Nullable TopLines topLines;

  /** The layout of the file whose rows decided the types. */
  private @Nullable Layout typed;

  private boolean columnsKnown;
  private Archive.Unpacker unpacker = Archive.Unpacker.NONE;

  /** Reads the start of the first source. The others are looked at when they are opened. */
  public DetectedInput(SortOptions options, List<? extends Source> all, JobResources resources) {
    this.memory = resources.memory();
    this.given = SystemLocale.resolve(options);
    // Several archives are decompressed side by side, and so each on one thread.
    this.opener =
        new SourceOpener(
            given,
            memory,
            resources
                .cores()
                .limitedTo(all.size() > 1 || given.is(Settings.MERGE) ? 1 : Integer.MAX_VALUE),
            warnings);
    // The sample doubles until the comments end, and the output keeps a copy of them.
    this.maxCommentBytes = Math.min(1 << 29, Math.max(1 << 23, memory.totalBytes() / 16));
    for (Source source : all) {
      contents.add(prepare(source));
    }
    sources.addAll(contents);
    if (first != null && (first.dialect().hasCells() || given.has(Settings.FOOTER))) {
      for (int i = 0; i < sources.size(); i++) {
        footers.add(
            new FooterSource(
                sources.get(i), first.dialect(), given.get(Settings.FOOTER).orElse(0), memory));
        sources.set(i, footers.get(i));
      }
    }
  }

  /** What the options left open. */
  public Findings findings() {
    return new Findings(
        isPlain() ? null : requireNonNull(first).dialect(),
        new ArrayList<>(columns.stream().map(ColumnTypeDetector.Resolved::column).toList()));
  }

  /** What its records are, and how they are ordered. */
  public SortSpec spec() {
    return SortSpec.of(given, findings());
  }

  /** Leaves the archives that have not been read yet to other processes. */
  public void unpackWith(Archive.Unpacker others) {
    unpacker = others;
  }

  /** The sources, decompressed, each telling how much of it is no records. */
  public List<Source> sources() {
    return sources;
  }

  public boolean wasReadWhole() {
    return contents.stream().allMatch(LazySource::wasReadWhole);
  }

  /**
   * Once the sources have been read: fails unless their own sizes add up to what stood on top of
   * each, the footers, and this many bytes of records.
   */
  public void checkAccountedFor(long recordBytes) {
    long present = 0;
    long accounted = recordBytes;
    for (LazySource source : contents) {
      present += source.contentBytes();
      accounted += source.preambleBytes();
    }
    for (FooterSource source : footers) {
      accounted += source.footer().length;
    }
    if (present != accounted || !wasReadWhole()) {
      throw new SortException(
          SortException.Kind.INTERNAL,
          "internal error: the inputs have "
              + (wasReadWhole() ? "" : "at least ")
              + present
              + " bytes, but "
              + accounted
              + " are accounted for");
    }
  }

  /** What to say of the first column of {@code --by} that is not among those that some row has. */
  public Optional<String> absentColumn(List<Integer> found) {
    for (int i = 0; i < columns.size(); i++) {
      if (!found.contains(i)) {
        Set<String> paths = new ColumnFinder(requireNonNull(typed)).jsonPaths();
        return Optional.of(
            "no row has the column '"
                + columns.get(i).column().name()
                + "'"
                + (paths.isEmpty() ? "" : " (the first rows have " + Header.list(paths) + ")"));
      }
    }
    return Optional.empty();
  }

  /**
   * Once the sources before it have been read: says that the last source is their sorted output,
   * and so ends in all their footers.
   */
  public void expectFootersInLast() {
    if (!footers.isEmpty()) {
      footers.get(footers.size() - 1).expectFootersOf(footers.subList(0, footers.size() - 1));
    }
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
    for (FooterSource source : footers) {
      byte[] footer = source.footer();
      all.writeBytes(footer);
      all.writeBytes(
          new RowFormat(requireNonNull(first).dialect())
              .missingEnding(source.name(), footer.length, footer));
    }
    return all.toByteArray();
  }

  /** Once the sources have been read: what is doubtful, for people. */
  public List<String> warnings() {
    List<String> all = new ArrayList<>(warnings);
    all.addAll(columnWarnings);
    if (topLines != null) {
      all.addAll(topLines.warnings());
    }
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

  /** The warnings for a check of the order, which a column that no row has passes too easily. */
  public List<String> warningsOfCheck(ReadStatistics read) {
    List<String> all = warnings();
    if (wasReadWhole() && typed != null && typed.rows().count() > typed.header().rows()) {
      absentColumn(read.foundColumns()).ifPresent(problem -> all.add(problem + "; check --by"));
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

  private LazySource prepare(Source source) {
    if (given.has(Settings.RECORD_SIZE)) {
      // Random bytes can start as an archive does, so here the name must say so too.
      return Compression.ofName(source.name()).isPresent()
          ? new LazySource(source, () -> opened(opener.open(source), 0))
          : asItIs(source);
    }
    if (given.isBinary() && !opener.needsRows()) {
      return asItIs(source);
    }
    if (columnsKnown) {
      return new LazySource(source, () -> look(source, false));
    }
    LazySource.Opened opened = look(source, true);
    return new LazySource(source, () -> opened);
  }

  private static LazySource asItIs(Source source) {
    return new LazySource(source, () -> new LazySource.Opened(() -> source, 0));
  }

  /**
   * The first file with content gives the dialect and the header, and the first with rows the
   * types.
   */
  private LazySource.Opened look(Source source, boolean detectsColumns) {
    PeekedSource file = opener.open(source);
    if (isEmpty(file)) {
      return new LazySource.Opened(() -> file, file.prefix().length);
    }
    Layout layout = first == null ? detectLayout(file) : conformingLayout(file, first);
    if (topLines == null) {
      topLines = new TopLines(layout, given);
    } else {
      topLines.checkLater(layout);
    }

    if (detectsColumns) {
      first = first == null ? layout : first;
      columnWarnings = new ArrayList<>();
      columns = new ColumnTypeDetector(layout, given, columnWarnings).detect();
      if (given.is(Settings.COUNT) && new ColumnFinder(layout).jsonPaths().contains("count")) {
        columnWarnings.add(
            file.name()
                + ": its objects have a member 'count', and --count adds a second one after it");
      }
      typed = layout;
      columnsKnown =
          !given.has(Settings.BY)
              || !layout.rows().isWholeFile()
              || layout.rows().count() > layout.header().rows();
    }
    return opened(layout.start().source(), layout.preambleBytes());
  }

  private LazySource.Opened opened(PeekedSource file, int preambleBytes) {
    return new LazySource.Opened(() -> file.withoutPrefix(unpacker, memory), preambleBytes);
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
    if (layout.rows().count() == 0
        && given.has(Settings.BY)
        && given.get(Settings.FOOTER).orElse(0) > 0
        && layout.header().names().isEmpty()) {
      throw SortException.usage(file.name() + " has no row above its footer; lower --footer");
    }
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
    requireNonNull(topLines).checkHeaderIsNoRow(layout);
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
