package dev.shardsort.input.flat;

import dev.shardsort.input.Scan;
import dev.shardsort.record.format.BadRecordException;
import dev.shardsort.record.format.RecordFormat;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.bytes.Proportion;
import dev.shardsort.support.concurrent.ParallelLoop;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Has {@link Scan scans} of one input carried out, in this process or by others.
 *
 * @param runner carries out one scan, and waits for its answer
 * @param threads on which several scans may be waited for at once
 */
public record InputScanner(Function<Scan, long[]> runner, ParallelLoop threads) {
  private static final int GROUPS_PER_THREAD = 4;

  /** In this process. Only records that span lines take enough reading to need the threads. */
  public static InputScanner of(RecordFormat format, ByteSource input, ParallelLoop threads) {
    return new InputScanner(
        scan -> scan.run(format, input), format.spansLines() ? threads : ParallelLoop.SEQUENTIAL);
  }

  /** Returns when all have passed, or throws the failure of the earliest. */
  public void checkAll(List<Scan.Closed> checks) {
    long[][] answers = new long[checks.size()][];
    threads.forEach(checks.size(), i -> answers[i] = runner.apply(checks.get(i)));
  }

  public long countLines(long from, long to) {
    return runner.apply(new Scan.LineCount(from, to))[0];
  }

  /**
   * Cuts whole records into even shards: shard k is {@code result[k]} to {@code result[k + 1]}.
   *
   * <p>Where no quote is near a boundary, only reading from the boundary before can tell whether a
   * line end is inside a cell. So groups of shards are read at once, each on a guess at its start.
   * Then the guesses are checked in order, and a group that began inside a cell is read again.
   */
  public long[] cut(long start, long end, int shards) {
    int groups =
        threads.threads() == 1
            ? 1
            : Math.max(1, Math.min(shards - 1, threads.threads() * GROUPS_PER_THREAD));
    int[] firsts =
        IntStream.rangeClosed(0, groups)
            .map(group -> (int) Proportion.of(shards - 1L, group, groups))
            .toArray();
    long[][] guessed = new long[groups][0];
    if (groups > 1) {
      threads.forEach(
          groups,
          g ->
              guessed[g] =
                  guess(
                      new Scan.Boundaries(
                          start, end, shards, firsts[g], firsts[g + 1], Scan.Boundaries.GUESS)));
    }
    long[] boundaries = new long[shards + 1];
    boundaries[0] = start;
    for (int g = 0; g < groups && shards > 1; g++) {
      long known = boundaries[firsts[g]];
      long[] found =
          guessed[g].length > 0 && guessed[g][0] == known
              ? guessed[g]
              : runner.apply(
                  new Scan.Boundaries(start, end, shards, firsts[g], firsts[g + 1], known));
      System.arraycopy(found, 0, boundaries, firsts[g], found.length);
    }
    boundaries[shards] = end;
    return boundaries;
  }

  private long[] guess(Scan.Boundaries group) {
    try {
      return runner.apply(group);
    } catch (BadRecordException wrongGuessOrBadInput) {
      // Reading in order will tell which.
      return new long[0];
    }
  }
}
