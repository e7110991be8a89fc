package dev.shardsort.worker.wire;

import dev.shardsort.job.plan.Block;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What one node asks of another during a task. Asking twice does no harm. */
public sealed interface Rpc {
  /** The most data in one call or its answer. */
  int CHUNK_BYTES = 1 << 20;

  /** Of a worker: these ranges of its sorted shards, one after another. */
  record ReadBlocks(List<Block> ranges) implements Rpc {}

  /** Of the coordinator: a range of the job's input. */
  record ReadInput(long position, int length) implements Rpc {}

  /** Of the coordinator: the {@link InputPart} that holds a position. */
  record LocateInput(long position) implements Rpc {}

  /** To the coordinator: bytes of the output, as one attempt at a bucket merged them. */
  record WriteOutput(long attempt, long position, byte[] bytes, int checksum) implements Rpc {}

  /** A part of the input, and the shared file that it is, unless only the coordinator has it. */
  record InputPart(long start, long length, @Nullable SharedFile file) {}

  /** A file as the coordinator saw it, and where in it a part begins. */
  record SharedFile(String path, long offset, long length, long modifiedMillis, int fingerprint) {}
}
