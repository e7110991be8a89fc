package dev.shardsort.format;

import dev.shardsort.storage.ByteSource;
import dev.shardsort.storage.Lanes;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Cuts rows with quotes into shards, on several threads.
 *
 * <p>Where no quote is near a border, only reading from the border before can tell whether a line
 * end is inside a cell. All those stretches are read at once, each on the guess that it starts at a
 * record. Then the guesses are checked in order, and a stretch that began inside a cell is read
 * again.
 */
final class RowCuts {
  private static final int GROUPS_PER_LANE = 4;

  private final Dialect dialect;
  private final ByteSource input;
  private final int shards;
  private final Map<Long, Guess> guessesByWanted = new ConcurrentHashMap<>();

  /** The border that follows a wanted place, if {@code from} is one too. */
  private record Guess(long from, long border) {}

  private RowCuts(Dialect dialect, ByteSource input, int shards) {
    this.dialect = dialect;
    this.input = input;
    this.shards = shards;
  }

  static long[] of(Dialect dialect, ByteSource input, int shards, Lanes lanes) {
    RowCuts cuts = new RowCuts(dialect, input, shards);
    if (dialect.quoted() && lanes.count() > 1) {
      int groups = Math.min(shards, lanes.count() * GROUPS_PER_LANE);
      lanes.forEach(groups, group -> cuts.guessAll(group, groups));
    }
    RowBorders borders = new RowBorders(dialect, input);
    return RecordFormat.cutByBytes(
        input.length(),
        shards,
        (known, wanted) -> {
          Guess guess = cuts.guessesByWanted.get(wanted);
          return guess != null && guess.from == known ? guess.border : borders.after(known, wanted);
        });
  }

  private void guessAll(int group, int groups) {
    RowBorders borders = new RowBorders(dialect, input);
    for (int k = 1 + group; k < shards; k += groups) {
      long from = k == 1 ? 0 : borders.likelyAfter(wanted(k - 1));
      try {
        if (from >= 0 && from <= wanted(k)) {
          guessesByWanted.put(wanted(k), new Guess(from, borders.after(from, wanted(k))));
        }
      } catch (BadRecordException wrongGuessOrBadInput) {
        // Reading in order will tell which.
      }
    }
  }

  /**
   * The last byte of an even share of the input, as {@link RecordFormat#cutByBytes} asks for it.
   */
  private long wanted(int border) {
    return Math.max(0, RecordFormat.share(input.length(), border, shards) - 1);
  }
}
