package dev.shardsort.record;

import static java.util.Objects.requireNonNull;

import dev.shardsort.record.key.Anomaly;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongFunction;

/** Counts the doubtful records of a job, for its warnings. */
public final class Anomalies {
  private final Map<Anomaly, Long> counts = new EnumMap<>(Anomaly.class);
  private final Map<Anomaly, String> firstPlaces = new EnumMap<>(Anomaly.class);
  private ReadStatistics byPosition = ReadStatistics.NONE;
  private long respelledDuplicates;

  /**
   * To be called in input order. A position's place is asked for only if it is the first of its
   * kind.
   */
  public void add(ReadStatistics read, LongFunction<String> place) {
    for (ReadStatistics.Count found : read.anomalies()) {
      counts.merge(found.kind(), found.count(), Long::sum);
      firstPlaces.computeIfAbsent(found.kind(), kind -> place.apply(found.first()));
    }
  }

  /** The same for positions that count from {@code base} in the job's input. */
  public void add(ReadStatistics read, long base, LongFunction<String> place) {
    byPosition = byPosition.plus(read, base);
    add(read, place);
  }

  /** What was added with a base, for a process that cannot name the places. */
  public ReadStatistics byPosition() {
    return byPosition;
  }

  /** So many records were dropped whose cells had another's value, but not its spelling. */
  public void addRespelledDuplicates(long count) {
    respelledDuplicates += count;
  }

  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    counts.forEach(
        (kind, count) -> warnings.add(kind.warning(count, requireNonNull(firstPlaces.get(kind)))));
    if (respelledDuplicates > 0) {
      warnings.add(
          "-u dropped "
              + (respelledDuplicates == 1 ? "1 row" : respelledDuplicates + " rows")
              + " that had the same value as another but a different spelling, as 1.1 and 1.10 do; give the column's type, such as :text to keep them or :num to drop them");
    }
    return warnings;
  }
}
