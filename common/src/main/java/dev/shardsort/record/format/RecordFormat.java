package dev.shardsort.record.format;

import dev.shardsort.SortException;
import dev.shardsort.options.Dialect;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.bytes.ByteSource;
import java.util.function.Consumer;

/** Says where records end. A record includes its terminator, if the format has one. */
public interface RecordFormat {
  /**
   * Arrays given to formats and keys have this many spare bytes, so two words can be read anywhere.
   */
  int PADDING = 2 * Long.BYTES;

  /** What becomes of something that was framed. */
  enum Role {
    SORTED,
    /** It is dropped, as a table's empty line is. */
    SKIPPED,
    /** It goes before all that is sorted, in the input's order. */
    TOP,
    /** It goes after all that is sorted, in the input's order. */
    BOTTOM
  }

  /** The records of a text. */
  static RecordFormat of(Dialect dialect) {
    if (dialect.hasStartPattern()) {
      return new StartPatternFormat(dialect);
    }
    return dialect.groupsLines() ? new FixedLinesFormat(dialect) : new RowFormat(dialect);
  }

  /**
   * Finds the whole records in a range that starts with one, as many as {@code bounds} has room
   * for.
   *
   * @param bounds receives the boundaries: record i is {@code bounds[i]} to {@code bounds[i + 1]}
   * @return how many were found
   */
  int frame(byte[] bytes, int from, int to, int[] bounds);

  /** Frames a range after which the input ends, or a record is known to start. */
  default int frameToEnd(byte[] bytes, int from, int to, int[] bounds) {
    return frame(bytes, from, to, bounds);
  }

  /** The bytes at the start of what is framed that are not part of the record. */
  default int headerBytes() {
    return 0;
  }

  BoundaryFinder boundaries(ByteSource input);

  /**
   * Whether the file that starts at a position would continue the last record of the file before
   * it.
   */
  default boolean continuesRecord(ByteSource input, long position) {
    return false;
  }

  /** Whether a record may hold line ends, so that finding a boundary can take much reading. */
  default boolean spansLines() {
    return false;
  }

  /**
   * What must follow a file so that its last record is whole.
   *
   * @param tail the file's last bytes: {@link #PADDING} of them, or all
   * @throws SortException if nothing can make it whole
   */
  byte[] missingEnding(String name, long length, byte[] tail);

  /** Where the last whole record ends, in a file that is still being written. */
  long endOfWholeRecords(ByteSource file, long from);

  /** False only if no record can end in these bytes, wherever in the input they stand. */
  default boolean mayEndRecord(byte[] bytes, int from, int to) {
    return true;
  }

  /** Throws a {@link BadRecordException} if the records of one file would run on into the next. */
  default void checkClosed(ByteSource input, long from, long to) {}

  /** {@code mayBeFirst} is false for a record that is known not to be the first of its file. */
  default Role roleOf(byte[] bytes, int from, int to, boolean mayBeFirst) {
    return Role.SORTED;
  }

  /** Whether messages name lines. If not they name bytes, which costs no counting. */
  default boolean hasLineNumbers() {
    return false;
  }

  /** The line ends in a range. Binary records have none. */
  default int countLines(byte[] bytes, int from, int to) {
    return 0;
  }

  /** The likeliest reason why a record has no end. */
  default String unfinished(String otherwise) {
    return otherwise;
  }

  /** What else may make a record seem too large, as the start of a sentence; or empty. */
  default String whyEndless() {
    return "";
  }

  /** Writes a record as {@code --count} does. */
  default void writeCounted(long count, Consumer<ByteSink> record, ByteSink out) {
    out.write(countLabel(count));
    record.accept(out);
  }

  /** A count as {@code uniq -c} prints it, in ASCII. */
  static byte[] countLabel(long count) {
    byte[] label = new byte[1 + (count < 10_000_000 ? 7 : Long.toString(count).length())];
    label[label.length - 1] = ' ';
    long rest = count;
    for (int at = label.length - 2; at >= 0; at--, rest /= 10) {
      label[at] = (byte) (rest > 0 ? '0' + rest % 10 : ' ');
    }
    return label;
  }
}
