package dev.shardsort.input.flat;

import dev.shardsort.input.InputWorkers;
import dev.shardsort.input.OwnerRuns;
import dev.shardsort.input.RunIndex;
import dev.shardsort.input.SplitSource;
import dev.shardsort.record.format.BadRecordException;
import dev.shardsort.record.key.Groups;
import dev.shardsort.record.key.Ordering;
import dev.shardsort.split.InputSplit;
import dev.shardsort.support.bytes.Bisection;
import dev.shardsort.support.bytes.Proportion;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.LongUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Cuts the inputs of {@code -m} at the same keys. Workers first read them in pieces, to check their
 * order: an input that is not sorted must be merged in one go, to give what GNU sort would.
 */
final class RunCutter {
  private static final long PIECE_BYTES = 32L << 20;
  private static final int MAX_PIECES = 1024;
  private static final int MAX_BUCKETS = 256;

  /** A smaller share of one input in one bucket is not worth the search for it. */
  private static final long MIN_RANGE_BYTES = 1 << 16;

  private final JoinedInput joined;
  private final Ordering ordering;
  private final InputWorkers workers;
  private final long[] sources;

  /** A marked record, the bytes from it to the next, and the number of its piece. */
  private record Stretch(byte[] key, long from, long to, int piece) {}

  /** A search, and which cut of which input it finds. */
  private record Wanted(int source, int cut, RunIndex.Search search) {}

  RunCutter(JoinedInput joined, Ordering ordering, InputWorkers workers) {
    this.joined = joined;
    this.ordering = ordering;
    this.workers = workers;
    this.sources = Arrays.stream(joined.sourceBoundaries()).distinct().toArray();
  }

  /** See {@link SplitSource#cutRuns}. */
  Optional<List<List<InputSplit>>> cut(boolean byGroups, LongUnaryOperator forOutput) {
    int slots = workers.callers().threads();
    int inputs = sources.length - 1;
    if (workers.cores() == 1 || inputs == 0 || inputs > MAX_PIECES) {
      return Optional.empty();
    }
    long usual = Math.max(2L * slots, Math.min(MAX_BUCKETS, joined.length() / PIECE_BYTES));
    long buckets =
        Math.min(forOutput.applyAsLong(usual), joined.length() / inputs / MIN_RANGE_BYTES);
    try {
      return buckets < 2
          ? Optional.empty()
          : index((int) Math.min(MAX_PIECES, Math.max(slots, joined.length() / PIECE_BYTES)))
              .map(
                  stretches ->
                      rangesOf(search(stretches, splitters(stretches, (int) buckets, byGroups))));
    } catch (BadRecordException e) {
      // The merge will name the record that it meets first, as in every mode.
      return Optional.empty();
    }
  }

  /** The stretches of each input, if all are sorted. */
  private Optional<List<List<Stretch>>> index(int pieces) {
    NavigableSet<Long> borders =
        new TreeSet<>(new OwnerRuns(joined).bordersWithin(0, joined.length()));
    Arrays.stream(sources, 1, sources.length - 1).forEach(borders::add);
    long[] cuts =
        LongStream.concat(
                Arrays.stream(joined.scanner().cut(0, joined.length(), pieces, borders)),
                Arrays.stream(sources))
            .sorted()
            .distinct()
            .toArray();
    RunIndex[] indexes = new RunIndex[cuts.length - 1];
    AtomicBoolean sorted = new AtomicBoolean(true);
    workers
        .callers()
        .forEach(
            indexes.length,
            k -> {
              if (sorted.get()) {
                indexes[k] = workers.index(cuts[k], cuts[k + 1]);
                sorted.compareAndSet(true, indexes[k].isSorted());
              }
            });
    List<List<Stretch>> all = new ArrayList<>();
    byte[] lastKey = null;
    for (int k = 0; k < indexes.length && sorted.get(); k++) {
      if (cuts[k] == sources[all.size()]) {
        all.add(new ArrayList<>());
        lastKey = null;
      }
      List<RunIndex.Mark> marks = indexes[k].marks();
      if (!marks.isEmpty()) {
        sorted.set(lastKey == null || areInOrder(lastKey, indexes[k].firstKey()));
        lastKey = indexes[k].lastKey();
      }
      for (int i = 0; i < marks.size(); i++) {
        all.get(all.size() - 1)
            .add(
                new Stretch(
                    marks.get(i).key(),
                    marks.get(i).place(),
                    i + 1 < marks.size() ? marks.get(i + 1).place() : cuts[k + 1],
                    k));
      }
    }
    return sorted.get() ? Optional.of(all) : Optional.empty();
  }

  /** Keys that were cut, and are then equal, prove nothing. */
  private boolean areInOrder(byte[] last, byte[] next) {
    int order = ordering.compare(last, next);
    return order < 0 || (order == 0 && last.length < RunIndex.END_KEY_BYTES);
  }

  private List<byte[]> splitters(List<List<Stretch>> stretches, int buckets, boolean byGroups) {
    List<byte[]> splitters = new ArrayList<>();
    long passed = 0;
    for (Stretch stretch :
        stretches.stream()
            .flatMap(List::stream)
            .sorted(Comparator.comparing(Stretch::key, ordering::compare))
            .toList()) {
      if (passed >= Proportion.of(joined.length(), splitters.size() + 1L, buckets)) {
        byte[] group = byGroups ? Groups.of(stretch.key) : new byte[0];
        splitters.add(group.length > 0 ? group : stretch.key);
      }
      passed += stretch.to - stretch.from;
    }
    splitters.sort(ordering::compare);
    return splitters;
  }

  /** For each input: its start, where each splitter cuts it, and its end. */
  private long[][] search(List<List<Stretch>> stretches, List<byte[]> splitters) {
    long[][] cuts = new long[stretches.size()][splitters.size() + 2];
    Map<Integer, List<Wanted>> byPiece = new HashMap<>();
    for (int source = 0; source < cuts.length; source++) {
      List<Stretch> own = stretches.get(source);
      Arrays.fill(cuts[source], sources[source]);
      cuts[source][splitters.size() + 1] = sources[source + 1];
      for (int j = 0; j < splitters.size(); j++) {
        byte[] splitter = splitters.get(j);
        int before =
            Bisection.countLeading(
                own.size(),
                i ->
                    !RunIndex.isPast(own.get(i).key, 0, own.get(i).key.length, splitter, ordering));
        if (before > 0) {
          Stretch holding = own.get(before - 1);
          byPiece
              .computeIfAbsent(holding.piece, same -> new ArrayList<>())
              .add(
                  new Wanted(
                      source, j + 1, new RunIndex.Search(holding.from, holding.to, splitter)));
        }
      }
    }
    List<List<Wanted>> tasks = List.copyOf(byPiece.values());
    workers
        .callers()
        .forEach(
            tasks.size(),
            t -> {
              long[] found = workers.search(tasks.get(t).stream().map(Wanted::search).toList());
              for (int i = 0; i < found.length; i++) {
                cuts[tasks.get(t).get(i).source][tasks.get(t).get(i).cut] = found[i];
              }
            });
    return cuts;
  }

  private static List<List<InputSplit>> rangesOf(long[][] cuts) {
    return IntStream.range(1, cuts[0].length)
        .mapToObj(
            j ->
                Arrays.stream(cuts)
                    .filter(own -> own[j - 1] < own[j])
                    .<InputSplit>map(own -> new RangeSplit(own[j - 1], own[j], List.of(), null))
                    .toList())
        .filter(ranges -> !ranges.isEmpty())
        .toList();
  }
}
