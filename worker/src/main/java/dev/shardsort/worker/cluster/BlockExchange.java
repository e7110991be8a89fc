package dev.shardsort.worker.cluster;

import dev.shardsort.algorithm.run.RunSlice;
import dev.shardsort.job.ShardProcessor;
import dev.shardsort.job.plan.Block;
import dev.shardsort.storage.PageStore;
import dev.shardsort.storage.Tape;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.bytes.ByteWriter;
import dev.shardsort.support.bytes.JoinedBytes;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.concurrent.ParallelLoop;
import dev.shardsort.worker.JobContext;
import dev.shardsort.worker.Task;
import dev.shardsort.worker.wire.Rpc;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicLong;

/**
 * One worker's side of a job's exchange. Blocks of other workers are pulled onto tapes, which may
 * spill.
 */
final class BlockExchange {
  /** Keeps a request for many tiny blocks within a frame. */
  private static final int MAX_BLOCKS = 4096;

  /**
   * So many holders are read at once for a bucket, so that one slow link does not idle the others.
   */
  private static final int HOLDERS_AT_ONCE = 4;

  private final Peers peers;
  private final ShardProcessor processor;
  private final PageStore store;
  private final ParallelLoop pullers;
  private final AtomicLong wireBytes = new AtomicLong();

  BlockExchange(Peers peers, ShardProcessor processor, PageStore store, Executor pool) {
    this.peers = peers;
    this.processor = processor;
    this.store = store;
    this.pullers = new ParallelLoop(pool, HOLDERS_AT_ONCE);
  }

  JobContext.FetchedBlocks gather(Task.MergeBucket task, Cancellation cancellation) {
    Map<String, List<Block>> byHolder = new TreeMap<>();
    for (Task.HeldBlock held : task.blocks()) {
      if (!held.holder().equals(peers.self())) {
        byHolder.computeIfAbsent(held.holder(), holder -> new ArrayList<>()).add(held.block());
      }
    }
    // Each bucket starts with another holder, so that they do not all ask the same one first.
    List<Map.Entry<String, List<Block>>> holders = new ArrayList<>(byHolder.entrySet());
    Collections.rotate(holders, task.bucket().number());
    List<Tape> tapes = holders.stream().map(holder -> new Tape(store)).toList();
    Runnable release = () -> tapes.forEach(Tape::close);
    Map<Integer, RunSlice> fetched = new ConcurrentHashMap<>();
    try {
      pullers.forEach(
          holders.size(),
          i ->
              fetched.putAll(
                  pull(
                      holders.get(i).getKey(),
                      holders.get(i).getValue(),
                      tapes.get(i),
                      cancellation)));
    } catch (RuntimeException e) {
      release.run();
      throw e;
    }
    List<RunSlice> blocks = new ArrayList<>();
    for (Task.HeldBlock held : task.blocks()) {
      RunSlice slice = fetched.get(held.block().shard());
      blocks.add(slice != null ? slice : processor.slice(held.block()));
    }
    return new JobContext.FetchedBlocks(blocks, release);
  }

  /** What another worker pulls. */
  ByteSource joined(List<Block> blocks) {
    return new JoinedBytes(
        blocks.stream()
            .map(block -> processor.slice(block).tape().slice(block.from(), block.to()))
            .toList());
  }

  /** What the pulls of this worker have taken on the wire. */
  long wireBytes() {
    return wireBytes.get();
  }

  /** Returns where each shard's block lies on the tape. */
  private Map<Integer, RunSlice> pull(
      String holder, List<Block> blocks, Tape tape, Cancellation cancellation) {
    Map<Integer, RunSlice> slices = new HashMap<>();
    ByteWriter writer = tape.writer(cancellation);
    for (int first = 0; first < blocks.size(); first += MAX_BLOCKS) {
      List<Block> some =
          List.copyOf(blocks.subList(first, Math.min(blocks.size(), first + MAX_BLOCKS)));
      long end = writer.position();
      for (Block block : some) {
        slices.put(block.shard(), block.on(tape, end));
        end += block.length();
      }
      Rpc.Read read = new Rpc.Read(new Rpc.Blocks(some), 0, end - writer.position());
      wireBytes.addAndGet(peers.links().read(holder, read, writer, cancellation));
    }
    writer.finish();
    return slices;
  }
}
