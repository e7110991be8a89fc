package dev.shardsort.input.detect;

import dev.shardsort.SortException;
import dev.shardsort.compress.Compression;
import dev.shardsort.options.Dialect;
import dev.shardsort.options.Format;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.support.bytes.CodeUnits;
import java.nio.charset.Charset;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A file up to its first rows: what can be known before its cells are.
 *
 * @param lines its format, encoding and line ends
 * @param declaredDelimiter what a first line {@code sep=} names
 * @param known its format, if that leaves nothing to guess
 */
record FileStart(
    PeekedSource source,
    TextSample text,
    Dialect lines,
    CommentLines comments,
    Optional<Character> declaredDelimiter,
    Optional<KnownFormat> known) {
  /** The dialect, the header and the types are decided from this much after the comments. */
  static final int SAMPLE_BYTES = 1 << 20;

  private static final Pattern SEPARATOR_LINE =
      Pattern.compile("(?i)\"?sep=([\\t -~])\"?\\1*(?:\r\n|\r|\n)");

  /** Reads on until the comments have ended. A later file is read as {@code model} says. */
  static FileStart read(
      PeekedSource file, @Nullable Dialect model, SortOptions options, long maxCommentBytes) {
    Charset charset = model != null ? model.charset() : EncodingDetector.of(file, options);
    int mark = options.isBinary() ? 0 : EncodingDetector.markBytes(file.prefix(), charset);
    String glance = sample(file, options).glance(mark, charset);
    Format named = model != null ? model.format() : format(ending(file.name()), glance, options);
    Optional<KnownFormat> known =
        named == Format.LINES || named == Format.JSONL
            ? Optional.empty()
            : KnownFormat.of(ending(file.name()), glance);
    boolean endsInFasta =
        model != null
            ? model.framing().endsInFasta()
            : known.isPresent()
                && known.get().endsInFasta()
                && !options.groupsLines()
                && CodeUnits.of(charset) == CodeUnits.BYTES;
    Dialect lines =
        Dialect.ofLines(
                named,
                charset,
                model != null ? model.lineEnd() : lineEnd(glance, named, charset, options))
            .withFraming(
                new Dialect.Framing(
                    options.get(Settings.RECORD_START).orElse(""),
                    options.get(Settings.RECORD_LINES).orElse(1),
                    endsInFasta));
    Optional<MatchResult> declared = lines.hasCells() ? declaration(glance) : Optional.empty();
    int start = mark + declared.map(MatchResult::end).orElse(0) * lines.units().width();
    for (PeekedSource source = file;
        ;
        source = new PeekedSource(source, 2 * source.prefix().length)) {
      TextSample text =
          endsInFasta ? sample(source, options).beforeFasta() : sample(source, options);
      CommentLines comments =
          new CommentLines(text.withoutFooter(lines, start), lines, start, options);
      if (text.whole()
          || comments.end() == start
          || comments.end() <= text.bytes().length - SAMPLE_BYTES / 2) {
        return new FileStart(
            source, text, lines, comments, declared.map(found -> found.group(1).charAt(0)), known);
      }
      if (comments.end() > maxCommentBytes) {
        throw SortException.input(
            file.name()
                + " starts with more than "
                + maxCommentBytes
                + (lines.hasStartPattern()
                    ? " bytes in which no line matches --record-start"
                    : " bytes of comments; raise -S: comments may take a sixteenth of it"));
      }
    }
  }

  /** The first line end outside quotes; or the first at all, if a stray quote hides them. */
  static String lineEnd(String text, Format format, Charset charset, SortOptions options) {
    if (format == Format.LINES) {
      boolean crlf = CodeUnits.of(charset) != CodeUnits.BYTES && text.contains("\r\n");
      return options.is(Settings.ZERO_TERMINATED) ? "\0" : crlf ? "\r\n" : "\n";
    }
    for (boolean respectsQuotes :
        new boolean[] {format != Format.JSONL && !options.groupsLines(), false}) {
      boolean inside = false;
      for (int at = 0; at < text.length(); at++) {
        char character = text.charAt(at);
        inside ^= respectsQuotes && character == '"';
        if (!inside && (character == '\n' || character == '\r')) {
          // CR CR LF comes from writing CRLF through a layer that adds another CR.
          boolean crlf = text.startsWith("\r\n", at) || text.startsWith("\r\r\n", at);
          return crlf ? "\r\n" : String.valueOf(character);
        }
      }
    }
    return "\n";
  }

  private static Optional<MatchResult> declaration(String text) {
    Matcher declared = SEPARATOR_LINE.matcher(text);
    return declared.lookingAt() ? Optional.of(declared) : Optional.empty();
  }

  private static TextSample sample(PeekedSource file, SortOptions options) {
    int footerRows = file.isWhole() ? options.get(Settings.FOOTER).orElse(0) : 0;
    return new TextSample(file.name(), file.prefix(), file.isWhole(), footerRows);
  }

  static String ending(String name) {
    String plain = Compression.withoutEnding(name).toLowerCase(Locale.ROOT);
    return plain.substring(plain.lastIndexOf('.') + 1);
  }

  private static Format format(String ending, String text, SortOptions options) {
    if (!options.isTable() || options.has(Settings.FORMAT)) {
      return options.get(Settings.FORMAT).orElse(Format.LINES);
    }
    // A log's line may start with a date in brackets.
    return formatOf(ending)
        .orElseGet(
            () ->
                Pattern.compile("\\s*(\\{\\s*[\"}]|\\[\\s*([\\[{\"]|-?[0-9.eE+]+\\s*[,\\]]))")
                        .matcher(text)
                        .lookingAt()
                    ? Format.JSONL
                    : Format.CSV);
  }

  static Optional<Format> formatOf(String ending) {
    return switch (ending) {
      case "csv" -> Optional.of(Format.CSV);
      case "tsv", "tab" -> Optional.of(Format.TSV);
      case "jsonl", "ndjson", "json" -> Optional.of(Format.JSONL);
      default -> Optional.empty();
    };
  }
}
