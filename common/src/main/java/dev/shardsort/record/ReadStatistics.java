package dev.shardsort.record;

import dev.shardsort.record.key.Anomaly;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/**
 * What was noticed while records were read.
 *
 * @param skippedBytes of empty lines and half-written last lines, less the line ends that were
 *     added
 * @param combinedRecords those that an earlier record with their key stands for
 * @param beyondLimit the records that were dropped because {@code --limit} cannot reach them
 * @param foundColumns the numbers, from 0, of the key's columns that at least one row has
 * @param anomalies at most one count of each kind, by the position of their first records
 */
public record ReadStatistics(
    long skippedBytes,
    long combinedRecords,
    Amount beyondLimit,
    List<Integer> foundColumns,
    List<Count> anomalies) {
  public static final ReadStatistics NONE = skipped(0);

  /** How often an anomaly was met, and the position of the first record with it. */
  public record Count(Anomaly kind, long count, long first) {}

  /** A number of records, and their size. */
  public record Amount(long records, long bytes) {
    public static final Amount NONE = new Amount(0, 0);

    public Amount plus(Amount more) {
      return new Amount(records + more.records, bytes + more.bytes);
    }
  }

  public static ReadStatistics skipped(long bytes) {
    return new ReadStatistics(bytes, 0, Amount.NONE, List.of(), List.of());
  }

  public static ReadStatistics combined(long records) {
    return new ReadStatistics(0, records, Amount.NONE, List.of(), List.of());
  }

  public static ReadStatistics beyondLimit(Amount dropped) {
    return new ReadStatistics(0, 0, dropped, List.of(), List.of());
  }

  public static ReadStatistics found(List<Integer> columns) {
    return new ReadStatistics(0, 0, Amount.NONE, columns, List.of());
  }

  /** One record with an anomaly, at position 0. */
  public static ReadStatistics of(Anomaly kind) {
    return new ReadStatistics(0, 0, Amount.NONE, List.of(), List.of(new Count(kind, 1, 0)));
  }

  /** These and some more, whose positions count from {@code base}. */
  public ReadStatistics plus(ReadStatistics more, long base) {
    return new ReadStatistics(
        skippedBytes + more.skippedBytes,
        combinedRecords + more.combinedRecords,
        beyondLimit.plus(more.beyondLimit),
        foundColumns.containsAll(more.foundColumns) ? foundColumns : withColumns(more.foundColumns),
        more.anomalies.isEmpty() ? anomalies : withAnomalies(more.anomalies, base));
  }

  private List<Integer> withColumns(List<Integer> more) {
    Set<Integer> all = new TreeSet<>(foundColumns);
    all.addAll(more);
    return new ArrayList<>(all);
  }

  private List<Count> withAnomalies(List<Count> more, long base) {
    Map<Anomaly, Count> byKind = new EnumMap<>(Anomaly.class);
    anomalies.forEach(own -> byKind.put(own.kind, own));
    for (Count other : more) {
      byKind.merge(
          other.kind,
          new Count(other.kind, other.count, base + other.first),
          (a, b) -> new Count(a.kind, a.count + b.count, Math.min(a.first, b.first)));
    }
    List<Count> all = new ArrayList<>(byKind.values());
    all.sort(Comparator.comparingLong(Count::first));
    return all;
  }
}
