package dev.shardsort.record.format;

import dev.shardsort.options.Dialect;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.bytes.Proportion;
import dev.shardsort.support.concurrent.ParallelLoop;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Cuts rows with quotes into shards, on several threads.
 *
 * <p>Where no quote is near a boundary, only reading from the boundary before can tell whether a
 * line end is inside a cell. All those stretches are read at once, each on the guess that it starts
 * at a record. Then the guesses are checked in order, and a stretch that began inside a cell is
 * read again.
 */
final class ParallelRowCutter {
  private static final int GROUPS_PER_THREAD = 4;

  private final Dialect dialect;
  private final ByteSource input;
  private final int shards;
  private final Map<Long, Guess> guessesByWanted = new ConcurrentHashMap<>();

  /** The boundary that follows a wanted place, if {@code from} is one too. */
  private record Guess(long from, long boundary) {}

  private ParallelRowCutter(Dialect dialect, ByteSource input, int shards) {
    this.dialect = dialect;
    this.input = input;
    this.shards = shards;
  }

  static long[] of(Dialect dialect, ByteSource input, int shards, ParallelLoop parallel) {
    ParallelRowCutter cuts = new ParallelRowCutter(dialect, input, shards);
    if (dialect.hasMultiLineRows() && parallel.threads() > 1) {
      int groups = Math.min(shards, parallel.threads() * GROUPS_PER_THREAD);
      parallel.forEach(groups, group -> cuts.guessAll(group, groups));
    }
    RowBoundaryFinder boundaries = new RowBoundaryFinder(dialect, input);
    return RecordFormat.cutByBytes(
        input.length(),
        shards,
        (known, wanted) -> {
          Guess guess = cuts.guessesByWanted.get(wanted);
          return guess != null && guess.from == known
              ? guess.boundary
              : boundaries.after(known, wanted);
        });
  }

  private void guessAll(int group, int groups) {
    RowBoundaryFinder boundaries = new RowBoundaryFinder(dialect, input);
    for (int k = 1 + group; k < shards; k += groups) {
      long from = k == 1 ? 0 : boundaries.likelyAfter(wanted(k - 1));
      try {
        if (from >= 0 && from <= wanted(k)) {
          guessesByWanted.put(wanted(k), new Guess(from, boundaries.after(from, wanted(k))));
        }
      } catch (BadRecordException wrongGuessOrBadInput) {
        // Reading in order will tell which.
      }
    }
  }

  /**
   * The last byte of an even share of the input, as {@link RecordFormat#cutByBytes} asks for it.
   */
  private long wanted(int boundary) {
    return Math.max(0, Proportion.of(input.length(), boundary, shards) - 1);
  }
}
