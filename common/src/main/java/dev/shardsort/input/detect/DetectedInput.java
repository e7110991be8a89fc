package dev.shardsort.input.detect;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.shardsort.SortException;
import dev.shardsort.compress.Archive;
import dev.shardsort.compress.Compression;
import dev.shardsort.input.Detection;
import dev.shardsort.input.Source;
import dev.shardsort.memory.MemoryPool;
import dev.shardsort.options.Dialect;
import dev.shardsort.options.Format;
import dev.shardsort.options.LocaleNames;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.record.ReadStatistics;
import dev.shardsort.record.format.RowFormat;
import dev.shardsort.record.key.ColumnEvidence;
import dev.shardsort.record.key.Findings;
import dev.shardsort.record.key.SystemLocale;
import dev.shardsort.resources.JobResources;
import dev.shardsort.support.bytes.Ascii;
import dev.shardsort.support.text.Printable;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** A job's sources, made ready for sorting by a look at the first that has any content. */
public final class DetectedInput implements Detection {
  private final SortOptions given;
  private final SourceOpener opener;
  private final MemoryPool memory;

  private final List<Source> sources = new ArrayList<>();
  private final List<LazySource> contents = new ArrayList<>();

  private final List<FooterSource> footers = new ArrayList<>();
  private final List<String> warnings = Collections.synchronizedList(new ArrayList<>());
  private final LayoutReader layouts;
  private final Guesses guesses;
  private final List<String> names;
  private final @Nullable UnionColumns union;
  private @Nullable KeyColumns columns;

  /** The layout of the first file with content. Later files must conform to it. */
  private @Nullable Layout first;

  private @Nullable TopLines topLines;

  private boolean columnsKnown;
  private Archive.Unpacker unpacker = Archive.Unpacker.NONE;

  /** Reads the start of the first source. The others are looked at when they are opened. */
  public DetectedInput(
      SortOptions options, List<? extends Source> all, Guesses guesses, JobResources resources) {
    this.guesses = guesses;
    this.names = all.stream().map(Source::name).toList();
    this.memory = resources.memory();
    this.given = guesses.applyTo(SystemLocale.resolve(options));
    // Several archives are decompressed side by side, and so each on one thread.
    this.opener =
        new SourceOpener(
            given,
            memory,
            resources
                .cores()
                .limitedTo(all.size() > 1 || given.is(Settings.MERGE) ? 1 : Integer.MAX_VALUE),
            warnings,
            /* unpackedBytes= */ new AtomicLong());
    this.layouts =
        new LayoutReader(given, memory, opener.needsRows() ? Integer.MAX_VALUE : 0, warnings);
    this.union =
        given.is(Settings.UNION_COLUMNS)
            ? new UnionColumns(all, opener, resources.budget().reserveBytes() / 3)
            : null;
    for (Source source : all) {
      contents.add(prepare(source));
    }
    sources.addAll(contents);
    if (first != null
        && ((first.dialect().hasCells() && !given.groupsLines()) || given.has(Settings.FOOTER))) {
      for (int i = 0; i < sources.size(); i++) {
        footers.add(
            new FooterSource(
                sources.get(i), first.dialect(), given.get(Settings.FOOTER).orElse(0), memory));
        sources.set(i, footers.get(i));
      }
    }
  }

  @Override
  public Findings findings() {
    if (isPlain()) {
      return Findings.NONE;
    }
    Layout layout = requireNonNull(first);
    KeyColumns key = requireNonNull(columns);
    int namesRow = layout.header().namesRow();
    return new Findings(
        layout.dialect(),
        new ArrayList<>(key.resolved().stream().map(ColumnTypeDetector.Resolved::column).toList()),
        new Findings.RowWatch(
            namesRow == Header.NO_ROW ? "" : layout.rows().text(namesRow),
            key.rowBytes(),
            guessesUtf8()));
  }

  @Override
  public boolean isGuessed() {
    return columns != null && (columns.rowBytes() > 0 || guessesUtf8());
  }

  @Override
  public void checkSettled() {
    if (columns != null) {
      columns.checkSettled();
    }
  }

  @Override
  public boolean mustBeReadAgain(
      ReadStatistics read, List<ColumnEvidence> evidence, boolean canStartAgain) {
    byte[] start = first == null ? new byte[0] : first.start().text().bytes();
    if (canStartAgain
        && read.anomalies().stream().anyMatch(found -> found.kind().isOfEncoding())
        && Ascii.isAll(start, 0, start.length)) {
      guesses.reviseEncoding();
      return true;
    }
    return columns != null && columns.review(read, evidence, canStartAgain);
  }

  /** The format of a table that has this name, if its ending tells. */
  public static Optional<Format> formatOfName(String name) {
    String ending = FileStart.ending(name);
    return FileStart.formatOf(ending).or(() -> KnownFormat.of(ending, "").map(known -> Format.TSV));
  }

  /** Leaves the archives that have not been read yet to other processes. */
  public void unpackWith(Archive.Unpacker others) {
    unpacker = others;
  }

  /** The sources, decompressed, each telling how much of it is no records. */
  public List<Source> sources() {
    return sources;
  }

  private boolean wasReadWhole() {
    return contents.stream().allMatch(LazySource::wasReadWhole);
  }

  /**
   * Once the sources have been read: fails unless their own sizes add up to what stood on top of
   * each, the footers, what the readers saw, and the bytes that were kept from them.
   */
  public void checkAccountedFor(ReadStatistics read, long withheldBytes) {
    if (!read.isWhole()) {
      return;
    }
    long present = 0;
    long accounted = read.records().bytes() + read.skippedBytes() + withheldBytes;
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

  @Override
  public Optional<String> absentColumn(ReadStatistics read) {
    return columns == null || !wasReadWhole() ? Optional.empty() : columns.absent(read);
  }

  @Override
  public void expectFootersInLast() {
    if (!footers.isEmpty()) {
      footers.get(footers.size() - 1).expectFootersOf(footers.subList(0, footers.size() - 1));
    }
  }

  @Override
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
        (counts ? "count" + dialect.cells().separator() : "").getBytes(dialect.charset()));
    preamble.write(top, names, top.length - names);
    return preamble.toByteArray();
  }

  /** The footers of all sources. */
  @Override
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

  @Override
  public List<String> warnings() {
    List<String> all = new ArrayList<>(new LinkedHashSet<>(warnings));
    if (columns != null) {
      all.addAll(columns.warnings());
    }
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

  @Override
  public List<String> descriptions() {
    return isPlain()
        ? List.of()
        : Descriptions.of(requireNonNull(first), requireNonNull(columns).resolved(), given);
  }

  private boolean isPlain() {
    return first == null
        || (first.dialect().format() == Format.LINES
            && first.dialect().charset().equals(UTF_8)
            && !given.groupsLines());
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
    PeekedSource file = union != null ? union.open(source) : opener.open(source);
    if (layouts.isEmpty(file)) {
      return new LazySource.Opened(() -> file, file.prefix().length);
    }
    Layout layout =
        first == null
            ? layouts.first(file, union != null ? union.dialect() : null)
            : layouts.later(file, first);
    int topBytes = layout.preambleBytes();
    if (first == null) {
      first = layout;
      topLines = new TopLines(layout, given);
    } else if (layout.dialect().hasStartPattern() && !layout.hasTopOf(first)) {
      // These lines may continue another file's last record, so they are kept: they sort to the
      // top.
      topBytes = EncodingDetector.markBytes(file.prefix(), layout.dialect().charset());
    } else {
      LayoutReader.checkHeader(layout, first);
      requireNonNull(topLines).checkLater(layout);
    }
    if (detectsColumns) {
      columns = new KeyColumns(layout, given, names, guesses);
      columnsKnown =
          !given.isTable()
              || given.keyColumns().isEmpty()
              || !layout.rows().isWholeFile()
              || columns.hasRows();
    }
    return opened(layout.start().source(), topBytes);
  }

  private boolean guessesUtf8() {
    return first != null
        && given.isTable()
        && !given.has(Settings.ENCODING)
        && first.dialect().charset().equals(UTF_8)
        && (names.size() > 1 || !first.rows().reachesEnd());
  }

  private LazySource.Opened opened(PeekedSource file, int preambleBytes) {
    return new LazySource.Opened(() -> file.withoutPrefix(unpacker, memory), preambleBytes);
  }
}
