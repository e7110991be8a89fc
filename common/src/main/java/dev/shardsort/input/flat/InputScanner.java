package dev.shardsort.input.flat;

import dev.shardsort.input.Scan;
import dev.shardsort.record.format.BadRecordException;
import dev.shardsort.record.format.RecordFormat;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.bytes.Proportion;
import dev.shardsort.support.concurrent.ParallelLoop;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SortedSet;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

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

  /** Cuts whole records into so many even shards. */
  public long[] cut(long start, long end, int shards) {
    return cut(start, end, shards, Collections.emptySortedSet());
  }

  /**
   * Cuts whole records into shards: shard k is {@code result[k]} to {@code result[k + 1]}. One also
   * ends at each border, so there may be more than were asked for.
   *
   * <p>Where no quote is near a boundary, only reading from the boundary before can tell whether a
   * line end is inside a cell. So groups of shards are read at once, each on a guess at its start.
   * Then the guesses are checked in order, and a group that began inside a cell is read again.
   */
  public long[] cut(long start, long end, int shards, SortedSet<Long> borders) {
    long[] wanted = evenly(start, end, shards, borders);
    int last = wanted.length - 2;
    int groups =
        threads.threads() == 1
            ? 1
            : Math.max(
                1, Math.min(last, threads.threads() * (borders.isEmpty() ? GROUPS_PER_THREAD : 1)));
    int[] firsts =
        IntStream.concat(
                IntStream.rangeClosed(0, groups)
                    .map(group -> (int) Proportion.of(last, group, groups)),
                IntStream.range(0, last).filter(k -> borders.contains(wanted[k])))
            .distinct()
            .sorted()
            .toArray();
    IntFunction<long[]> ofGroup = g -> Arrays.copyOfRange(wanted, firsts[g], firsts[g + 1] + 1);
    long[][] guessed = new long[firsts.length - 1][0];
    if (guessed.length > 1) {
      threads.forEach(
          guessed.length,
          g ->
              guessed[g] =
                  guess(
                      new Scan.Boundaries(
                          ofGroup.apply(g),
                          wanted[firsts[g]] == start ? start : Scan.Boundaries.GUESS)));
    }
    long[] boundaries = wanted.clone();
    for (int g = 0; g < guessed.length; g++) {
      long known = boundaries[firsts[g]];
      long[] found =
          guessed[g].length > 0 && guessed[g][0] == known
              ? guessed[g]
              : runner.apply(new Scan.Boundaries(ofGroup.apply(g), known));
      System.arraycopy(found, 0, boundaries, firsts[g], found.length);
    }
    return boundaries;
  }

  /** Each stretch between borders gets its share of the shards, and at least one. */
  private static long[] evenly(long start, long end, int shards, SortedSet<Long> borders) {
    LongStream.Builder wanted = LongStream.builder().add(start);
    long from = start;
    for (long to : Stream.concat(borders.stream(), Stream.of(end)).toList()) {
      long count =
          borders.isEmpty()
              ? shards
              : Math.max(
                  1, Math.round((double) shards * (double) (to - from) / (double) (end - start)));
      for (long k = 1; k <= count; k++) {
        wanted.add(from + Proportion.of(to - from, k, count));
      }
      from = to;
    }
    return wanted.build().toArray();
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
