package dev.shardsort.record;

import dev.shardsort.record.key.Anomaly;
import dev.shardsort.record.key.ColumnEvidence;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.LongFunction;

/**
 * What a reader has read, and what it noticed.
 *
 * @param skippedBytes of empty lines and half-written last lines, less the line ends that were
 *     added
 * @param isWhole false if a reader was stopped before the end of its split
 * @param foundColumns the numbers, from 0, of the key's columns that at least one row has
 * @param anomalies at most one count of each kind, by the places of their first records
 * @param evidence for each column of the key; or nothing
 */
public record ReadStatistics(
    Amount records,
    long skippedBytes,
    boolean isWhole,
    List<Integer> foundColumns,
    List<Count> anomalies,
    List<ColumnEvidence> evidence) {
  public static final ReadStatistics NONE = skipped(0);

  /** How often an anomaly was met, and the place of the first record with it. */
  public record Count(Anomaly kind, long count, long first) {}

  public static ReadStatistics skipped(long bytes) {
    return new ReadStatistics(Amount.NONE, bytes, true, List.of(), List.of(), List.of());
  }

  /** Of records in which there is nothing to notice. */
  public static ReadStatistics of(Amount records) {
    return new ReadStatistics(records, 0, true, List.of(), List.of(), List.of());
  }

  public ReadStatistics withoutEvidence() {
    return new ReadStatistics(records, skippedBytes, isWhole, foundColumns, anomalies, List.of());
  }

  public boolean has(Anomaly kind) {
    return anomalies.stream().anyMatch(count -> count.kind.equals(kind));
  }

  public ReadStatistics stoppedEarly() {
    return new ReadStatistics(records, skippedBytes, false, foundColumns, anomalies, evidence);
  }

  public ReadStatistics plus(ReadStatistics more) {
    return new ReadStatistics(
        records.plus(more.records),
        skippedBytes + more.skippedBytes,
        isWhole && more.isWhole,
        foundColumns.containsAll(more.foundColumns) ? foundColumns : withColumns(more.foundColumns),
        more.anomalies.isEmpty() ? anomalies : join(anomalies, more.anomalies),
        ColumnEvidence.join(evidence, more.evidence));
  }

  /** One for each kind of anomaly. {@code describe} names a place as the user would. */
  public List<String> warnings(LongFunction<String> describe) {
    return anomalies.stream()
        .map(found -> found.kind.warning(found.count, describe.apply(found.first)))
        .toList();
  }

  private static List<Count> join(List<Count> some, List<Count> more) {
    Map<Anomaly, Count> byKind = new LinkedHashMap<>();
    some.forEach(own -> byKind.put(own.kind, own));
    for (Count other : more) {
      byKind.merge(
          other.kind,
          other,
          (a, b) -> new Count(a.kind, a.count + b.count, Math.min(a.first, b.first)));
    }
    List<Count> all = new ArrayList<>(byKind.values());
    all.sort(Comparator.comparingLong(Count::first));
    return all;
  }

  private List<Integer> withColumns(List<Integer> more) {
    Set<Integer> all = new TreeSet<>(foundColumns);
    all.addAll(more);
    return new ArrayList<>(all);
  }
}
