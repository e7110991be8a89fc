package dev.shardsort.record;

import dev.shardsort.record.key.Anomaly;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/**
 * What was noticed while records were read.
 *
 * @param droppedBytes of empty lines that are no records
 * @param combinedRecords those that an earlier record with their key stands for
 * @param anomalies at most one count of each kind, by the position of their first records
 */
public record ReadStatistics(long droppedBytes, long combinedRecords, List<Count> anomalies) {
  public static final ReadStatistics NONE = new ReadStatistics(0, List.of());

  public ReadStatistics(long droppedBytes, List<Count> anomalies) {
    this(droppedBytes, 0, anomalies);
  }

  /** How often an anomaly was met, and the position of the first record with it. */
  public record Count(Anomaly kind, long count, long first) {}

  /** These and some more, whose positions count from {@code base}. */
  public ReadStatistics plus(ReadStatistics more, long base) {
    if (more.anomalies.isEmpty()) {
      return new ReadStatistics(
          droppedBytes + more.droppedBytes, combinedRecords + more.combinedRecords, anomalies);
    }
    Map<Anomaly, Count> byKind = new EnumMap<>(Anomaly.class);
    anomalies.forEach(own -> byKind.put(own.kind, own));
    for (Count other : more.anomalies) {
      byKind.merge(
          other.kind,
          new Count(other.kind, other.count, base + other.first),
          (a, b) -> new Count(a.kind, a.count + b.count, Math.min(a.first, b.first)));
    }
    List<Count> all = new ArrayList<>(byKind.values());
    all.sort(Comparator.comparingLong(Count::first));
    return new ReadStatistics(
        droppedBytes + more.droppedBytes, combinedRecords + more.combinedRecords, all);
  }
}
