package dev.shardsort.record.format;

import dev.shardsort.options.Dialect;
import dev.shardsort.support.bytes.ByteSource;
import java.util.OptionalLong;

/**
 * {@code --record-start}: a record ends where the next line that matches begins, or with its file.
 */
final class StartPatternFormat extends TextFormat {
  private final LineStart start;

  StartPatternFormat(Dialect dialect) {
    super(dialect);
    this.start = new LineStart(dialect);
  }

  @Override
  public int frame(byte[] bytes, int from, int to, int[] bounds) {

    bounds[0] = from;
    int records = 0;
    for (int at = endOfLine(bytes, from, to), end;
        records < bounds.length - 1 && at < to;
        at = end) {
      end = endOfLine(bytes, at, to);
      if ((end <= to || to - at >= LineStart.BYTES) && start.matches(bytes, at, to)) {
        bounds[++records] = at;
      }
    }
    return records;
  }

  @Override
  public int frameToEnd(byte[] bytes, int from, int to, int[] bounds) {
    int records = frame(bytes, from, to, bounds);
    if (records < bounds.length - 1 && bounds[records] < to) {
      bounds[++records] = to;
    }
    return records;
  }

  @Override
  public BoundaryFinder boundaries(ByteSource input) {
    return (known, wanted) ->
        find(input, wanted - wanted % units.width(), input.length(), /* wantsLast= */ false)
            .orElse(input.length());
  }

  @Override
  public long endOfWholeRecords(ByteSource file, long from) {
    ByteSource wholeLines = file.slice(0, units.afterLast(file, from, terminator));
    for (long end = wholeLines.length(); end > from; end -= CHUNK_BYTES) {
      OptionalLong found =
          find(wholeLines, Math.max(from, end - CHUNK_BYTES), end, /* wantsLast= */ true);
      if (found.isPresent()) {
        return found.getAsLong();
      }
    }
    return from;
  }

  @Override
  public boolean continuesRecord(ByteSource input, long position) {
    byte[] line = new byte[LineStart.BYTES + PADDING];
    int length = input.readUpTo(position, line, LineStart.BYTES);
    return length > 0 && roleOf(line, 0, length, true) == Role.TOP;
  }

  @Override
  public Role roleOf(byte[] bytes, int from, int to, boolean mayBeFirst) {
    return mayBeFirst && !start.matches(bytes, from, to) ? Role.TOP : Role.SORTED;
  }

  @Override
  public String whyEndless() {
    return "no further line matches --record-start, or ";
  }

  /** The first or the last matching line among those that follow a line end in a range. */
  private OptionalLong find(ByteSource input, long from, long to, boolean wantsLast) {

    byte[] chunk = new byte[CHUNK_BYTES + LineStart.BYTES + PADDING];
    OptionalLong found = OptionalLong.empty();
    for (long position = from; position < to; position += CHUNK_BYTES) {
      int length = input.readUpTo(position, chunk, CHUNK_BYTES + LineStart.BYTES);
      int searched = (int) Math.min(CHUNK_BYTES, to - position);

      for (int at = 0; (at = endOfLine(chunk, at, searched)) <= searched && at < length; ) {
        if (start.matches(chunk, at, length)) {
          found = OptionalLong.of(position + at);
          if (!wantsLast) {
            return found;
          }
        }
      }
    }
    return found;
  }
}
