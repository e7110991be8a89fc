package dev.shardsort.job;

import dev.shardsort.SortReport;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What each worker has done for a job. One thread at a time may use it. */
final class Crew {
  private final Map<String, Member> members = new LinkedHashMap<>();

  private static final class Member {
    private final Map<String, Long> bytesByReceiver = new LinkedHashMap<>();
    private long pid;
    private int threads;
    private int shards;
    private int buckets;
    private Usage usage = Usage.NONE;
  }

  void joined(String worker, long pid, int threads) {
    member(worker).pid = pid;
    member(worker).threads = threads;
  }

  void used(String worker, Usage usage) {
    member(worker).usage = member(worker).usage.max(usage);
  }

  void sortedShard(String worker) {
    member(worker).shards++;
  }

  void mergedBucket(String worker) {
    member(worker).buckets++;
  }

  void handedOver(String holder, String receiver, long bytes) {
    Map<String, Long> sent = member(holder).bytesByReceiver;
    sent.put(receiver, sent.getOrDefault(receiver, 0L) + bytes);
  }

  /** What the workers in other processes have used together. */
  Usage usage() {
    Usage all = Usage.NONE;
    for (Member member : members.values()) {
      all = all.plus(member.usage);
    }
    return all;
  }

  List<SortReport.WorkerShare> shares() {
    List<SortReport.WorkerShare> shares = new ArrayList<>();
    members.forEach(
        (name, member) ->
            shares.add(
                new SortReport.WorkerShare(
                    name, member.pid, member.threads, member.shards, member.buckets)));
    return shares;
  }

  List<SortReport.Transfer> transfers() {
    List<SortReport.Transfer> transfers = new ArrayList<>();
    members.forEach(
        (name, member) ->
            member.bytesByReceiver.forEach(
                (receiver, bytes) ->
                    transfers.add(new SortReport.Transfer(name, receiver, bytes))));
    return transfers;
  }

  private Member member(String worker) {
    return members.computeIfAbsent(worker, name -> new Member());
  }
}
