package dev.shardsort.input;

import dev.shardsort.record.format.RecordFormat;
import dev.shardsort.storage.PageStore;
import dev.shardsort.storage.Tape;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.compress.Compression;
import dev.shardsort.support.concurrent.ParallelLoop;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;

/**
 * All inputs of a job as one sequence of whole records. Regular files are read in place. Pipes and
 * archives are spooled to tapes.
 */
public final class JobInput implements ByteSource {
  private final RecordFormat format;
  private final List<Part> parts = new ArrayList<>();
  private final Map<Long, LineNumbers> lineNumbers = new ConcurrentHashMap<>();
  private final AtomicLong readBytes = new AtomicLong();
  private final List<Source> unterminated = new ArrayList<>();
  private long length;

  /**
   * {@code length} of the {@code bytes} after the first {@code skip}, at {@code start} in the
   * input.
   */
  public record Part(String name, long start, ByteSource bytes, long skip, long length) {
    long end() {
      return start + length;
    }

    long inside(long position) {
      return position - start + skip;
    }
  }

  /** Takes records of the first source while that is still being spooled. */
  public interface EarlyReader {
    /** Is shown the input's start each time it has grown. The last record may be cut off. */
    void arrived(ByteSource start);

    /** Where the records that it has taken end. They may have been discarded. */
    long end();
  }

  /** An input with no records yet. */
  public JobInput(RecordFormat format) {
    this.format = format;
  }

  /**
   * Adds the sources, reading every pipe to its end. A file that grows ends with its last whole
   * record.
   */
  public void addAll(
      List<Source> sources, Spooler spooler, ParallelLoop threads, EarlyReader early) {
    ByteSource[] contents = new ByteSource[sources.size()];
    boolean parallel =
        sources.stream()
            .allMatch(
                source ->
                    Compression.ofName(source.name())
                        .filter(Compression::hasSmallWindow)
                        .isPresent());
    (parallel ? threads : ParallelLoop.SEQUENTIAL)
        .forEach(
            contents.length,
            i ->
                contents[i] =
                    spooler.bytesOf(
                        sources.get(i),
                        tape -> {
                          if (i == 0) {
                            early.arrived(startOf(sources.get(0), tape));
                          }
                        }));
    for (int i = 0; i < sources.size(); i++) {
      Source source = sources.get(i);
      ByteSource bytes = contents[i];
      long taken = i == 0 ? early.end() : 0;
      long start = length;
      int skip = source.preambleBytes();
      long end =
          Math.min(
              bytes.length() - source.postambleBytes(),
              source.hasGrown() ? format.endOfWholeRecords(bytes, skip + taken) : Long.MAX_VALUE);
      byte[] tail = new byte[(int) Math.min(RecordFormat.PADDING, end - skip)];
      bytes.read(end - tail.length, tail, 0, tail.length);
      byte[] missing = format.missingEnding(source.name(), end - skip, tail);
      append(source.name(), bytes, skip, end);
      append(source.name(), ByteSource.of(missing), 0, missing.length);
      if (missing.length > 0) {
        unterminated.add(source);
      }
      if (i < sources.size() - 1) {
        format.checkClosed(this, start + taken, length);
      }
    }
  }

  @Override
  public long length() {
    return length;
  }

  @Override
  public void read(long position, byte[] target, int offset, int count) {
    Objects.checkFromIndexSize(position, count, length);
    for (int done = 0, index = indexOf(position); done < count; index++) {
      Part part = parts.get(index);
      int size = (int) Math.min(count - done, part.end() - position - done);
      part.bytes.read(part.inside(position + done), target, offset + done, size);
      done += size;
    }
    readBytes.addAndGet(count);
  }

  /** How much has been read so far, counting each time. */
  public long readBytes() {
    return readBytes.get();
  }

  @Override
  public void discard(long from, long to) {
    for (int index = indexOf(from); index < parts.size() && parts.get(index).start < to; index++) {
      Part part = parts.get(index);
      discard(part, Math.max(from, part.start), Math.min(to, part.end()));
    }
  }

  /** The file, pipe or added line end that holds a position. */
  public Part partAt(long position) {
    return parts.get(indexOf(position));
  }

  /** Names a position that has not been discarded, in the user's terms. */
  public String describe(long position) {
    Part part = partAt(position);
    long inside = part.inside(position);
    return part.name
        + (format.hasLineNumbers()
            ? ", line " + lineNumbers(part).lineOf(inside)
            : ", byte " + inside);
  }

  /** A file whose last record had no end, and proves to have been still in the writing. */
  public Optional<Source> withTornRecord() {
    return unterminated.stream().filter(Source::hasGrown).findFirst();
  }

  private void discard(Part part, long from, long to) {
    if (format.hasLineNumbers()) {
      lineNumbers(part).keep(part.inside(from), part.inside(to));
    }
    part.bytes.discard(part.inside(from), part.inside(to));
  }

  /**
   * What has come of the first source, less a page: its last bytes will be needed to see how it
   * ends.
   */
  private ByteSource startOf(Source source, Tape tape) {
    int skip = source.preambleBytes();
    Part part =
        new Part(
            source.name(), 0, tape, skip, Math.max(0, tape.length() - PageStore.PAGE_BYTES - skip));
    return new ByteSource() {
      @Override
      public long length() {
        return part.length;
      }

      @Override
      public void read(long position, byte[] target, int offset, int count) {
        tape.read(part.inside(position), target, offset, count);
      }

      @Override
      public void discard(long from, long to) {
        JobInput.this.discard(part, from, to);
      }
    };
  }

  private LineNumbers lineNumbers(Part part) {
    return lineNumbers.computeIfAbsent(part.start, start -> new LineNumbers(part.bytes, format));
  }

  private void append(String name, ByteSource bytes, long from, long to) {
    if (to > from) {
      parts.add(new Part(name, length, bytes, from, to - from));
      length += to - from;
    }
  }

  private int indexOf(long position) {
    int low = 0;
    int high = parts.size() - 1;
    while (low < high) {
      int middle = (low + high + 1) >>> 1;
      if (parts.get(middle).start <= position) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    return low;
  }
}
