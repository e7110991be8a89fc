package dev.shardsort.input;

import dev.shardsort.prefetch.PrefetchedRange;
import dev.shardsort.prefetch.Prefetcher;
import dev.shardsort.record.format.BoundaryFinder;
import dev.shardsort.record.format.RecordFormat;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.bytes.Proportion;

/**
 * A question about an input that may take much reading, and has a short answer. Any node can
 * answer.
 */
public sealed interface Scan {
  /** About where it reads. */
  long position();

  long[] run(RecordFormat format, ByteSource input);

  /** Runs the scan, reading ahead if the input is on a server. */
  default long[] run(RecordFormat format, ByteSource input, Prefetcher prefetcher) {
    try (PrefetchedRange ahead = prefetcher.open(input)) {
      return run(format, ahead);
    }
  }

  /**
   * Boundaries {@code first} to {@code last} of the even shards between {@code start} and {@code
   * end}. The answer is empty if boundary {@code first} cannot even be guessed.
   *
   * @param known boundary {@code first}, or {@link #GUESS}
   */
  record Boundaries(long start, long end, int shards, int first, int last, long known)
      implements Scan {
    public static final long GUESS = -1;

    @Override
    public long position() {
      return (wanted(first) + wanted(last)) / 2;
    }

    @Override
    public long[] run(RecordFormat format, ByteSource input) {
      BoundaryFinder finder = format.boundaries(input);
      long[] found = new long[last - first + 1];
      found[0] =
          known != GUESS
              ? known
              : wanted(first) == start ? start : finder.likelyAfter(wanted(first) - 1);
      for (int k = 1; k < found.length && found[0] >= 0; k++) {
        long wanted = wanted(first + k);
        found[k] = wanted <= found[k - 1] ? found[k - 1] : finder.after(found[k - 1], wanted - 1);
      }
      return found[0] >= 0 ? found : new long[0];
    }

    private long wanted(int boundary) {
      return start + Proportion.of(end - start, boundary, shards);
    }
  }

  /** Fails if the records from {@code from} on would run past {@code to}. */
  record Closed(long from, long to) implements Scan {
    @Override
    public long position() {
      return from;
    }

    @Override
    public long[] run(RecordFormat format, ByteSource input) {
      format.checkClosed(input, from, to);
      return new long[0];
    }
  }

  /** The number of line ends in a range. */
  record LineCount(long from, long to) implements Scan {
    private static final int READ_BYTES = 1 << 18;

    @Override
    public long position() {
      return from;
    }

    @Override
    public long[] run(RecordFormat format, ByteSource input) {
      byte[] buffer = new byte[READ_BYTES + RecordFormat.PADDING];
      long lines = 0;
      for (long position = from; position < to; position += READ_BYTES) {
        int length = (int) Math.min(READ_BYTES, to - position);
        input.read(position, buffer, 0, length);
        lines += format.countLines(buffer, 0, length);
      }
      return new long[] {lines};
    }
  }
}
