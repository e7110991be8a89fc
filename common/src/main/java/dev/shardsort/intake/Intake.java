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
import dev.shardsort.io.Input;
import dev.shardsort.io.Source;
import dev.shardsort.report.Printable;
import dev.shardsort.table.By;
import dev.shardsort.table.Column;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A job's sources, made ready for sorting by a look at the first that has any content. */
public final class Intake {
  /** The dialect, the header and the types are decided from this much. */
  private static final int HEAD_BYTES = 1 << 20;

  private final SortOptions given;
  private final int headBytes;
  private final List<Source> sources = new ArrayList<>();
  private final List<String> detected = new ArrayList<>();
  private SortOptions options;
  private byte[] preamble = new byte[0];
  private @Nullable Model model;
  private boolean columnsKnown;

  /** What the first file showed, to which all later ones must conform. */
  private record Model(String file, Dialect dialect, Header header) {}

  /** Reads the head of the first source. The others are looked at when they are opened. */
  public Intake(SortOptions options, List<Source> all) {
    this.given = options.without(Settings.DIALECT).without(Settings.COLUMN);
    this.options = given;
    boolean needsRows = given.isTable() || given.has(Settings.HEADER);
    this.headBytes = needsRows ? HEAD_BYTES : Encodings.MARK_BYTES;
    Input.check(all);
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
    return detected;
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
    Model first = model != null ? model : learnLayout(file);
    Body.Parts parts = bodyOf(file, first);
    Head head = head(file, first.dialect);
    Header header = header(file, head, first.dialect);
    columnsKnown = !given.has(Settings.BY) || !head.isWholeFile() || head.count() > header.rows();
    options = options.without(Settings.COLUMN);
    detected.subList(Math.min(1, detected.size()), detected.size()).clear();
    for (By by : given.all(Settings.BY)) {
      Column column = new ColumnTypes(head, header, first.dialect, given, file.name()).resolve(by);
      options = options.with(Settings.COLUMN, column.spell());
      detected.add(describe(by, column));
    }
    return parts;
  }

  /** A failed export may leave a byte-order mark or a line end, and no table. */
  private boolean isEmpty(Peeked file) {
    return file.head().length == 0
        || (given.isTable()
            && file.isWhole()
            && new String(file.head(), Encodings.of(file, given, true)).matches("\ufeff?[\r\n]*"));
  }

  private Model learnLayout(Peeked file) {
    Dialect dialect = Dialects.detect(file, given);
    Head head = head(file, dialect);
    Header header = header(file, head, dialect);
    model = new Model(file.name(), dialect, header);
    preamble = head.before(header.rows());
    if (dialect.format() != Format.LINES || !dialect.charset().equals(UTF_8)) {
      options = options.with(Settings.DIALECT, dialect.spell());
      detected.add(describe(dialect, header));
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
    return model;
  }

  /** Refuses a file that does not conform to the first. */
  private Body.Parts bodyOf(Peeked file, Model first) {
    if (isEmpty(file)) {
      return new Body.Parts(file, file.head().length);
    }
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
    Head head = head(file, first.dialect);
    Header header = header(file, head, first.dialect);
    if (head.count() > 0 && !header.agreesWith(first.header)) {
      throw differs(
          file, first, "has the header " + header.names() + ", not " + first.header.names());
    }
    return new Body.Parts(
        file.unburdened(), Math.min(file.head().length, head.start(header.rows())));
  }

  private Head head(Peeked file, Dialect dialect) {
    return new Head(
        file,
        dialect,
        Dialects.rowsStart(file, dialect, given),
        headBytes == HEAD_BYTES ? Integer.MAX_VALUE : 0);
  }

  private Header header(Peeked file, Head head, Dialect dialect) {
    int wanted =
        given.is(Settings.NO_HEADER)
            ? 0
            : given.get(Settings.HEADER).orElse(dialect.hasCells() ? 1 : 0);
    if (wanted > head.count() && !head.isWholeFile()) {
      String tooLong = "the header must lie within the first " + HEAD_BYTES + " bytes";
      throw head.problem(head.count(), file.isWhole() ? Rows.OPEN_QUOTE : tooLong);
    }
    return Header.find(head, dialect, given);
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
