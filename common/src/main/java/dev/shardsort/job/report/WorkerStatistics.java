package dev.shardsort.job.report;

import dev.shardsort.SortReport;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What each worker has done for a job. One thread at a time may use it. */
final class WorkerStatistics {
  private final Map<String, Entry> entries = new LinkedHashMap<>();

  private static final class Entry {
    private final Map<String, Long> bytesByReceiver = new LinkedHashMap<>();
    private long pid;
    private int threads;
    private int shards;
    private int buckets;
    private long lostMillis = -1;
    private String lostReason = "";
    private ResourceUsage usage = ResourceUsage.NONE;
  }

  void joined(String worker, long pid, int threads) {
    entry(worker).pid = pid;
    entry(worker).threads = threads;
  }

  void used(String worker, ResourceUsage usage) {
    entry(worker).usage = entry(worker).usage.max(usage);
  }

  void lost(String worker, long atMillis, String reason) {
    entry(worker).lostMillis = atMillis;
    entry(worker).lostReason = reason;
  }

  void sortedShard(String worker) {
    entry(worker).shards++;
  }

  void mergedBucket(String worker) {
    entry(worker).buckets++;
  }

  void transferred(String holder, String receiver, long bytes) {
    Map<String, Long> sent = entry(holder).bytesByReceiver;
    sent.put(receiver, sent.getOrDefault(receiver, 0L) + bytes);
  }

  /** What the workers in other processes have used together. */
  ResourceUsage usage() {
    ResourceUsage all = ResourceUsage.NONE;
    for (Entry entry : entries.values()) {
      all = all.plus(entry.usage);
    }
    return all;
  }

  List<SortReport.WorkerShare> shares() {
    List<SortReport.WorkerShare> shares = new ArrayList<>();
    entries.forEach(
        (name, entry) ->
            shares.add(
                new SortReport.WorkerShare(
                    name,
                    entry.pid,
                    entry.threads,
                    entry.shards,
                    entry.buckets,
                    entry.lostMillis,
                    entry.lostReason)));
    return shares;
  }

  List<SortReport.Transfer> transfers() {
    List<SortReport.Transfer> transfers = new ArrayList<>();
    entries.forEach(
        (name, entry) ->
            entry.bytesByReceiver.forEach(
                (receiver, bytes) ->
                    transfers.add(new SortReport.Transfer(name, receiver, bytes))));
    return transfers;
  }

  private Entry entry(String worker) {
    return entries.computeIfAbsent(worker, name -> new Entry());
  }
}
