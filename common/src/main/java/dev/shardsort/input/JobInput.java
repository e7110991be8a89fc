package dev.shardsort.input;

import dev.shardsort.record.format.RecordFormat;
import dev.shardsort.support.bytes.ByteSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;

/**
 * All inputs of a job as one sequence of whole records. Regular files are read in place. Pipes are
 * spooled to tapes first, since cutting even shards needs their size.
 */
public final class JobInput implements ByteSource {
  private final RecordFormat format;
  private final List<Part> parts = new ArrayList<>();
  private final Map<Long, LineNumbers> lineNumbers = new ConcurrentHashMap<>();
  private final AtomicLong readBytes = new AtomicLong();
  private long length;

  /** All of {@code bytes} but the first {@code skip}, standing at {@code start} in the input. */
  public record Part(String name, long start, ByteSource bytes, long skip) {
    long end() {
      return start + bytes.length() - skip;
    }

    long inside(long position) {
      return position - start + skip;
    }
  }

  /** An input with no records yet. */
  public JobInput(RecordFormat format) {
    this.format = format;
  }

  /** Adds the sources, reading every pipe among them to its end. */
  public void addAll(List<Source> sources, Spooler spooler) {
    for (int i = 0; i < sources.size(); i++) {
      Source source = sources.get(i);
      ByteSource bytes = spooler.bytesOf(source);
      long start = length;
      long size = bytes.length() - source.preambleBytes();
      byte[] tail = new byte[(int) Math.min(RecordFormat.PADDING, size)];
      bytes.read(bytes.length() - tail.length, tail, 0, tail.length);
      append(source.name(), bytes, source.preambleBytes());
      append(source.name(), ByteSource.of(format.missingEnding(source.name(), size, tail)), 0);
      if (i < sources.size() - 1) {
        format.checkClosed(this, start, length);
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
      long first = part.inside(Math.max(from, part.start));
      long end = part.inside(Math.min(to, part.end()));
      if (format.hasLineNumbers()) {
        lineNumbers(part).keep(first, end);
      }
      part.bytes.discard(first, end);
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

  /** Fails if a file that was read in place has changed. */
  public void checkUnchanged() {
    for (Part part : parts) {
      if (part.bytes instanceof InputFile file) {
        file.checkUnchanged();
      }
    }
  }

  private LineNumbers lineNumbers(Part part) {
    return lineNumbers.computeIfAbsent(part.start, start -> new LineNumbers(part.bytes, format));
  }

  private void append(String name, ByteSource bytes, long skip) {
    if (bytes.length() > skip) {
      parts.add(new Part(name, length, bytes, skip));
      length += bytes.length() - skip;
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
