package dev.shardsort.record;

import dev.shardsort.record.key.Anomaly;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongFunction;

/** Adds up what was noticed in reading a job's input, and words its warnings. */
public final class Anomalies {
  private final Map<Anomaly, String> firstPlaces = new EnumMap<>(Anomaly.class);
  private ReadStatistics total = ReadStatistics.NONE;

  /**
   * To be called in input order. Positions count from {@code base} in the job's input, and one's
   * place is asked for only if it is the first of its kind.
   */
  public void add(ReadStatistics read, long base, LongFunction<String> place) {
    total = total.plus(read, base);
    for (ReadStatistics.Count found : read.anomalies()) {
      firstPlaces.computeIfAbsent(found.kind(), kind -> place.apply(found.first()));
    }
  }

  /** See {@link ReadStatistics#skippedBytes}. */
  public void addSkipped(long bytes) {
    total = total.plus(ReadStatistics.skipped(bytes), 0);
  }

  public ReadStatistics total() {
    return total;
  }

  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    firstPlaces.forEach(
        (kind, place) -> {
          for (ReadStatistics.Count found : total.anomalies()) {
            if (found.kind() == kind) {
              warnings.add(kind.warning(found.count(), place));
            }
          }
        });
    return warnings;
  }
}
