package dev.shardsort.input;

import dev.shardsort.prefetch.PrefetchedRange;
import dev.shardsort.prefetch.Prefetcher;
import dev.shardsort.record.format.BoundaryFinder;
import dev.shardsort.record.format.RecordFormat;
import dev.shardsort.support.bytes.ByteSource;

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
   * The first boundary between records at or after each wanted position. The answer is empty if the
   * first cannot even be guessed.
   *
   * @param known the first boundary, or {@link #GUESS}
   */
  record Boundaries(long[] wanted, long known) implements Scan {
    public static final long GUESS = -1;

    @Override
    public long position() {
      return (wanted[0] + wanted[wanted.length - 1]) / 2;
    }

    @Override
    public long[] run(RecordFormat format, ByteSource input) {
      BoundaryFinder finder = format.boundaries(input);
      long[] found = new long[wanted.length];
      found[0] = known != GUESS ? known : finder.likelyAfter(wanted[0] - 1);
      for (int k = 1; k < found.length && found[0] >= 0; k++) {
        found[k] =
            wanted[k] <= found[k - 1] ? found[k - 1] : finder.after(found[k - 1], wanted[k] - 1);
      }
      return found[0] >= 0 ? found : new long[0];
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
