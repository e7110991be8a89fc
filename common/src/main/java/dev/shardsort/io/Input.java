package dev.shardsort.io;

import dev.shardsort.format.RecordFormat;
import dev.shardsort.storage.ByteSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/**
 * All inputs of a job as one sequence of whole records. Regular files are read in place. Pipes are
 * spooled to tapes first, since cutting even shards needs their size.
 */
public final class Input implements ByteSource {
  private final List<Part> parts = new ArrayList<>();
  private long length;

  /** Bytes that stand at {@code start} in the input. */
  public record Part(String name, long start, ByteSource bytes) {
    public long end() {
      return start + bytes.length();
    }
  }

  private Input() {}

  /** Refuses sources that cannot be read, before any of them is consumed. */
  public static void check(List<Source> sources) {
    for (Source source : sources) {
      if (source instanceof Source.OfPath named) {
        InputFile.of(named);
      }
    }
  }

  /** Reads every pipe among the sources to its end. */
  public static Input open(List<Source> sources, RecordFormat format, Spooler spooler) {
    Input input = new Input();
    for (Source source : sources) {
      ByteSource bytes = spooler.bytesOf(source);
      byte[] tail = new byte[(int) Math.min(RecordFormat.PADDING, bytes.length())];
      bytes.read(bytes.length() - tail.length, tail, 0, tail.length);
      input.append(source.name(), bytes);
      input.append(
          source.name(), ByteSource.of(format.completion(source.name(), bytes.length(), tail)));
    }
    return input;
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
      part.bytes.read(position + done - part.start, target, offset + done, size);
      done += size;
    }
  }

  @Override
  public void discard(long from, long to) {
    for (int index = indexOf(from); index < parts.size() && parts.get(index).start < to; index++) {
      Part part = parts.get(index);
      part.bytes.discard(Math.max(0, from - part.start), Math.min(to, part.end()) - part.start);
    }
  }

  /** The file, pipe or added line end that holds a position. */
  public Part partAt(long position) {
    return parts.get(indexOf(position));
  }

  /** Names a position in the user's terms. */
  public String describe(long position) {
    Part part = partAt(position);
    return part.name + ", byte " + (position - part.start);
  }

  /** Fails if a file that was read in place has changed. */
  public void checkUnchanged() {
    for (Part part : parts) {
      if (part.bytes instanceof InputFile file) {
        file.checkUnchanged();
      }
    }
  }

  private void append(String name, ByteSource bytes) {
    if (bytes.length() > 0) {
      parts.add(new Part(name, length, bytes));
      length += bytes.length();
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
