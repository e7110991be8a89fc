package dev.shardsort.intake;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shardsort.Format;
import dev.shardsort.Setting;
import dev.shardsort.Settings;
import dev.shardsort.SortException;
import dev.shardsort.SortOptions;
import dev.shardsort.compress.Codec;
import dev.shardsort.format.Dialect;
import dev.shardsort.format.Rows;
import dev.shardsort.format.Units;
import dev.shardsort.io.Source;
import dev.shardsort.report.Printable;
import dev.shardsort.table.By;
import dev.shardsort.table.Column;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A job's sources, made ready for sorting by a look at the first that has any content. */
public final class Intake {
  /** The dialect, the header and the types are decided from this much. */
  private static final int HEAD_BYTES = 1 << 20;

  private final SortOptions given;
  private final int headBytes;
  private final List<Source> sources = new ArrayList<>();
  private final List<String> detectedLayout = new ArrayList<>();
  private final List<String> detectedColumns = new ArrayList<>();
  private SortOptions options;
  private byte[] preamble = new byte[0];
  private @Nullable Model model;
  private boolean columnsKnown;

  /** What the first file showed, to which all later ones must conform. */
  private record Model(String file, Dialect dialect, Header header) {}

  /** A file's first rows, and which of them are its header. */
  private record Top(Peeked file, Head head, Header header) {
    Body.Parts parts() {
      return new Body.Parts(
          file.unburdened(), Math.min(file.head().length, head.start(header.rows())));
    }
  }

  /** Reads the head of the first source. The others are looked at when they are opened. */
  public Intake(SortOptions options, List<Source> all) {
    this.given = options.without(Settings.DIALECT).without(Settings.COLUMN);
    this.options = given;
    boolean needsRows = given.isTable() || given.has(Settings.HEADER);
    this.headBytes = needsRows ? HEAD_BYTES : Encodings.MARK_BYTES;
    for (Source source : all) {
      if (given.has(Settings.RECORD_SIZE)) {
        // Random bytes can start as an archive does, so here the name must say so too.
        sources.add(
            Codec.ofName(source.name()).isPresent()
                ? new Body(source.name(), () -> new Body.Parts(peek(source), 0))
                : source);
      } else if (given.isBinary() && !needsRows) {
        sources.add(source);
      } else if (model != null && columnsKnown) {
        Model first = model;
        sources.add(new Body(source.name(), () -> bodyOf(peek(source), first)));
      } else {
        Body.Parts parts = learn(peek(source));
        sources.add(new Body(source.name(), () -> parts));
      }
    }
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

  /** What was detected, for people. */
  public List<String> detected() {
    return Stream.concat(detectedLayout.stream(), detectedColumns.stream()).toList();
  }

  private Peeked peek(Source source) {
    Peeked file = new Peeked(source, headBytes, !given.isBinary());
    // Plain lines need no rows, unless they are UTF-16: then a last line gets CRLF if the others
    // have it.
    boolean needsMore =
        headBytes < HEAD_BYTES
            && !given.has(Settings.RECORD_SIZE)
            && Units.of(Encodings.of(file, given, false)) != Units.BYTES;
    return needsMore ? new Peeked(file, HEAD_BYTES, /* decompresses= */ false) : file;
  }

  /**
   * The first file with content gives the dialect and the header, and the first with rows the
   * types.
   */
  private Body.Parts learn(Peeked file) {
    if (isEmpty(file)) {
      return new Body.Parts(file, file.head().length);
    }
    Dialect dialect = model != null ? model.dialect : Dialects.detect(file, given);
    Top top = model != null ? topLike(file, model) : top(file, dialect);
    if (model == null) {
      model = new Model(file.name(), dialect, top.header);
      learnLayout(top, dialect);
    }
    learnColumns(top, dialect);
    return top.parts();
  }

  private void learnColumns(Top top, Dialect dialect) {
    Head head = top.head;
    columnsKnown =
        !given.has(Settings.BY) || !head.isWholeFile() || head.count() > top.header.rows();
    options = options.without(Settings.COLUMN);
    detectedColumns.clear();
    for (By by : given.all(Settings.BY)) {
      Column column =
          new ColumnTypes(head, top.header, dialect, given, top.file.name()).resolve(by);
      options = options.with(Settings.COLUMN, column.spell());
      detectedColumns.add(describe(by, column));
    }
  }

  /** A failed export may leave a byte-order mark or a line end, and no table. */
  private boolean isEmpty(Peeked file) {
    return file.head().length == 0
        || (given.isTable()
            && file.isWhole()
            && new String(file.head(), Encodings.of(file, given, true)).matches("\ufeff?[\r\n]*"));
  }

  private void learnLayout(Top top, Dialect dialect) {
    Head head = top.head;
    Header header = top.header;
    preamble = head.before(header.rows());
    if (dialect.format() != Format.LINES || !dialect.charset().equals(UTF_8)) {
      options = options.with(Settings.DIALECT, dialect.spell());
      detectedLayout.add(describe(dialect, header));
    }
    if (dialect.hasCells() && header.rows() > 0 && given.is(Settings.COUNT)) {
      int at = head.start(header.rows() - 1);
      byte[] title = dialect.units().encode("count" + dialect.delimiter());
      preamble =
          ByteBuffer.allocate(preamble.length + title.length)
              .put(preamble, 0, at)
              .put(title)
              .put(preamble, at, preamble.length - at)
              .array();
    }
  }

  private Body.Parts bodyOf(Peeked file, Model first) {
    return isEmpty(file) ? new Body.Parts(file, file.head().length) : topLike(file, first).parts();
  }

  /** Refuses a file that does not conform to the first. */
  private Top topLike(Peeked file, Model first) {
    Charset charset = Encodings.of(file, given, given.isTable());
    // Text that is all ASCII passes for UTF-8 and is right in any encoding of bytes.
    boolean ascii = IntStream.range(0, file.head().length).allMatch(i -> file.head()[i] > 0);
    if (!charset.equals(first.dialect.charset())
        && !(ascii && first.dialect.units() == Units.BYTES)) {
      throw differs(
          file,
          first,
          "is in " + charset + " (--encoding sets one for all), not " + first.dialect.charset());
    }
    if (!Dialects.endsLinesAlike(file, first.dialect, given)) {
      throw differs(file, first, "has other line ends, not " + first.dialect.lineEndName());
    }
    Top top = top(file, first.dialect);
    if (top.head.count() > 0 && !top.header.agreesWith(first.header)) {
      throw differs(
          file, first, "has the header " + top.header.names() + ", not " + first.header.names());
    }
    return top;
  }

  private Top top(Peeked file, Dialect dialect) {
    Head head =
        new Head(
            file,
            dialect,
            Dialects.rowsStart(file, dialect, given),
            headBytes == HEAD_BYTES ? Integer.MAX_VALUE : 0);
    int wanted =
        given.is(Settings.NO_HEADER)
            ? 0
            : given.get(Settings.HEADER).orElse(dialect.hasCells() ? 1 : 0);
    if (wanted > head.count() && !head.isWholeFile()) {
      String tooLong = "the header must lie within the first " + HEAD_BYTES + " bytes";
      throw head.problem(head.count(), file.isWhole() ? Rows.OPEN_QUOTE : tooLong);
    }
    return new Top(file, head, Header.find(head, dialect, given));
  }

  private static SortException differs(Peeked file, Model first, String how) {
    return new SortException(
        SortException.Kind.INPUT, file.name() + " " + Printable.of(how) + " like " + first.file);
  }

  private static String describe(Dialect dialect, Header header) {
    String delimiter = dialect.delimiter() == '\t' ? "tab" : "'" + dialect.delimiter() + "'";
    return "format "
        + Setting.spell(dialect.format())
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

  private String describe(By by, Column column) {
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
    return "column '" + by.column() + "': " + Setting.spell(column.type()) + style;
  }
}
