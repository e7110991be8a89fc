package dev.shardsort.worker.cluster;

import dev.shardsort.algorithm.run.RunSlice;
import dev.shardsort.job.JobResources;
import dev.shardsort.job.ShardProcessor;
import dev.shardsort.job.plan.Block;
import dev.shardsort.job.report.ResidentMemory;
import dev.shardsort.job.report.ResourceUsage;
import dev.shardsort.options.Settings;
import dev.shardsort.record.SortSpec;
import dev.shardsort.storage.PageStore;
import dev.shardsort.storage.Tape;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.bytes.ByteWriter;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.worker.JobContext;
import dev.shardsort.worker.JobSpec;
import dev.shardsort.worker.Task;
import dev.shardsort.worker.security.DataRoots;
import dev.shardsort.worker.wire.Rpc;
import dev.shardsort.worker.wire.RpcClient;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;

/** A worker JVM during one job. Blocks of other workers are pulled onto a tape, which may spill. */
final class ClusterJobContext implements JobContext {
  /** Keeps a request for many tiny blocks far below the size of a frame. */
  private static final int MAX_RANGES = 4096;

  private final JobSpec job;
  private final Peers peers;
  private final DataRoots dataRoots;
  private final PageStore store;
  private final ShardProcessor processor;
  private final AtomicLong exchangedBytes = new AtomicLong();
  private final Runnable onClose;

  ClusterJobContext(
      JobSpec job, JobResources resources, Peers peers, DataRoots dataRoots, Runnable onClose) {
    this.onClose = onClose;
    this.job = job;
    this.peers = peers;
    this.dataRoots = dataRoots;
    this.store = resources.newStore(job.options());
    this.processor = new ShardProcessor(SortSpec.of(job.options()), resources.budget(), store);
  }

  @Override
  public ShardProcessor processor() {
    return processor;
  }

  @Override
  public ByteSource input(Task.SortShard task, Cancellation cancellation) {
    boolean shared = job.options().is(Settings.SHARED_STORAGE);
    return new RemoteInput(task.to(), peers, shared ? dataRoots : null, cancellation);
  }

  @Override
  public FetchedBlocks gather(Task.MergeBucket task, Cancellation cancellation) {
    Map<String, List<Block>> byHolder = new TreeMap<>();
    for (Task.HeldBlock held : task.blocks()) {
      if (!held.holder().equals(peers.self())) {
        byHolder.computeIfAbsent(held.holder(), holder -> new ArrayList<>()).add(held.block());
      }
    }
    // Each bucket starts with another holder, so that they do not all ask the same one first.
    List<Map.Entry<String, List<Block>>> holders = new ArrayList<>(byHolder.entrySet());
    Collections.rotate(holders, task.bucket());

    Tape tape = new Tape(store);
    Map<Integer, RunSlice> fetched = new HashMap<>();
    try (RpcClient calls = peers.calls().apply(cancellation)) {
      ByteWriter writer = tape.writer(cancellation);
      long offset = 0;
      for (Map.Entry<String, List<Block>> holder : holders) {
        pull(calls, holder.getKey(), holder.getValue(), writer);
        for (Block block : holder.getValue()) {
          fetched.put(block.shard(), new RunSlice(tape, offset, offset + block.length()));
          offset += block.length();
        }
      }
      calls.drain();
      writer.finish();
    } catch (RuntimeException e) {
      tape.close();
      throw e instanceof RpcClient.Failure failure
          ? new HolderException(failure.node(), failure.reason())
          : e;
    }
    exchangedBytes.addAndGet(tape.length());

    List<RunSlice> blocks = new ArrayList<>();
    for (Task.HeldBlock held : task.blocks()) {
      RunSlice slice = fetched.get(held.block().shard());
      blocks.add(slice != null ? slice : processor.slice(held.block()));
    }
    return new FetchedBlocks(blocks, tape::close);
  }

  @Override
  public ByteSink output(Task.MergeBucket task, long attempt, Cancellation cancellation) {
    RemoteOutput remote = new RemoteOutput(peers, attempt, task.offset(), cancellation);
    String shared = job.sharedOutput();
    return shared == null
        ? new ByteWriter(remote, Rpc.CHUNK_BYTES)
        : new SharedOutput(
            dataRoots.confine(shared, "worker " + peers.self()), task.offset(), remote);
  }

  @Override
  public ResourceUsage usage() {
    return new ResourceUsage(store.spilledBytes(), exchangedBytes.get(), ResidentMemory.bytes());
  }

  @Override
  public void close() {
    onClose.run();
    store.close();
  }

  String jobId() {
    return job.id();
  }

  /** Another worker's pull. */
  byte[] read(List<Block> ranges) {
    byte[] chunk = new byte[Math.toIntExact(ranges.stream().mapToLong(Block::length).sum())];
    int filled = 0;
    for (Block range : ranges) {
      processor.slice(range).tape().read(range.from(), chunk, filled, (int) range.length());
      filled += (int) range.length();
    }
    return chunk;
  }

  /** Small blocks travel together and large ones in parts, so that every chunk is full. */
  private static void pull(RpcClient calls, String holder, List<Block> blocks, ByteWriter writer) {
    Consumer<byte[]> append = bytes -> writer.write(bytes, 0, bytes.length);
    List<Block> ranges = new ArrayList<>();
    long room = Rpc.CHUNK_BYTES;
    for (Block block : blocks) {
      for (long from = block.from(); from < block.to(); ) {
        long length = Math.min(room, block.to() - from);
        ranges.add(new Block(block.shard(), from, from + length));
        from += length;
        room -= length;
        if (room == 0 || ranges.size() == MAX_RANGES) {
          calls.submit(holder, new Rpc.ReadBlocks(ranges), append);
          ranges = new ArrayList<>();
          room = Rpc.CHUNK_BYTES;
        }
      }
    }
    if (!ranges.isEmpty()) {
      calls.submit(holder, new Rpc.ReadBlocks(ranges), append);
    }
  }
}
