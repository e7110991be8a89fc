package dev.shardsort.input.detect;

import dev.shardsort.options.Dialect;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.record.format.LineStart;
import dev.shardsort.record.format.RecordFormat;
import dev.shardsort.support.bytes.CodeUnits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * The comment lines that a file starts with, or under {@code --record-start} all lines before the
 * first match. They are found before the dialect, and quotes mean nothing in them. A line such as
 * {@code #java,30} may be a row, which only the dialect can tell; the last of the lines are
 * doubtful if they all are of that kind.
 */
final class CommentLines {
  /** Longer than any comment that starts with a bare #, so these are rows. */
  private static final int MAX_DOUBTFUL_BYTES = 16 << 20;

  private static final int JUDGED_LINES = 200;
  private static final int JUDGED_LINE_BYTES = 64;

  /** A marked comment, a line of a SAM header, and a track or browser line of BED. */
  private static final Pattern SURE =
      Pattern.compile(
          "#([#! ]|$)|@[A-Z]{2}\t[A-Z][A-Za-z0-9]:|@CO\t|track [a-zA-Z]+=|browser (position|hide|pack|dense|full|squish) ");

  /** Zeek's, and that of web servers' logs. */
  private static final Pattern FIELDS = Pattern.compile("(?i)#fields:?[\t ]");

  private final TextSample text;
  private final Dialect lines;
  private final List<String> doubtful = new ArrayList<>();
  private int count;
  private int end;
  private int sureCount;
  private int sureEnd;
  private int lastStart;
  private int fieldsStart = -1;

  CommentLines(TextSample text, Dialect lines, int start, SortOptions options) {
    this.text = text;
    this.lines = lines;
    this.end = start;
    this.sureEnd = start;
    List<String> prefixes = options.all(Settings.COMMENT);
    boolean detects = prefixes.isEmpty() && options.isTable() && !lines.groupsLines();
    LineStart recordStart = lines.hasStartPattern() ? new LineStart(lines) : null;
    // A group of lines is no header, so there --header counts single lines.
    int given = lines.groupsLines() ? options.get(Settings.HEADER).orElse(0) : 0;
    for (int at = start; at < text.bytes().length; at = lineEnd(at)) {
      String line = line(at, detects ? JUDGED_LINE_BYTES : Integer.MAX_VALUE);
      boolean sure =
          detects
              ? !line.isEmpty()
                  && "#@tb".indexOf(line.charAt(0)) >= 0
                  && SURE.matcher(line).lookingAt()
              : startsWithAny(line, prefixes);
      sure |= count < given || (recordStart != null && !starts(recordStart, at));
      if (sure || (detects && line.startsWith("#"))) {
        add(at, sure);
      } else if (count == 0 || !line.isEmpty()) {
        break;
      }
      if (end - sureEnd > MAX_DOUBTFUL_BYTES) {
        count = sureCount;
        end = sureEnd;
        doubtful.clear();
        break;
      }
    }
  }

  /** Where the rows start, at the latest. */
  int end() {
    return end;
  }

  /** Where they start if the doubtful lines are rows. */
  int sureEnd() {
    return sureEnd;
  }

  /** The lines before one of those two places. */
  int countBefore(int position) {
    return position == end ? count : sureCount;
  }

  /** The first of the doubtful lines. */
  List<String> doubtful() {
    return doubtful;
  }

  /** The text of the line before a place that may name the columns, without its mark. */
  Optional<String> names(int position) {
    if (fieldsStart >= 0 && fieldsStart < position) {
      return Optional.of(FIELDS.matcher(line(fieldsStart, Integer.MAX_VALUE)).replaceFirst(""));
    }
    return count > 0 && position == end
        ? Optional.of(
            line(lastStart, Integer.MAX_VALUE).replaceFirst("^[^\\p{L}\\p{N}\"\\s]+[ \t]?", ""))
        : Optional.empty();
  }

  private void add(int at, boolean sure) {
    // Empty lines count once a comment follows them.
    count +=
        1
            + (at == end
                ? 0
                : lines
                    .units()
                    .count(
                        Arrays.copyOfRange(text.bytes(), end, at + RecordFormat.PADDING),
                        0,
                        at - end,
                        lines.terminator()));
    end = lineEnd(at);
    lastStart = at;
    boolean fields = FIELDS.matcher(line(at, JUDGED_LINE_BYTES)).lookingAt();
    fieldsStart = fields ? at : fieldsStart;
    if (sure || fields) {
      sureCount = count;
      sureEnd = end;
      doubtful.clear();
    } else if (doubtful.size() < JUDGED_LINES) {
      doubtful.add(line(at, Integer.MAX_VALUE));
    }
  }

  private boolean starts(LineStart recordStart, int at) {
    int length = lineEnd(at) - at;
    return recordStart.matches(
        Arrays.copyOfRange(text.bytes(), at, at + length + RecordFormat.PADDING), 0, length);
  }

  private int lineEnd(int from) {
    CodeUnits units = lines.units();
    byte[] bytes = text.bytes();
    int at = from;
    while (at + units.width() <= bytes.length && units.at(bytes, at) != lines.terminator()) {
      at += units.width();
    }
    return Math.min(bytes.length, at + units.width());
  }

  private String line(int from, int maxBytes) {
    String line =
        new String(text.bytes(), from, Math.min(maxBytes, lineEnd(from) - from), lines.charset());
    int length = line.length();
    while (length > 0
        && (line.charAt(length - 1) == '\r' || line.charAt(length - 1) == lines.terminator())) {
      length--;
    }
    return line.substring(0, length);
  }

  private static boolean startsWithAny(String line, List<String> prefixes) {
    for (String prefix : prefixes) {
      if (!prefix.isEmpty() && line.startsWith(prefix)) {
        return true;
      }
    }
    return false;
  }
}
