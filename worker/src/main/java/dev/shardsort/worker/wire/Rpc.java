package dev.shardsort.worker.wire;

import dev.shardsort.folders.FolderCall;
import dev.shardsort.input.SharedFile;
import dev.shardsort.job.plan.Block;
import dev.shardsort.output.OutputOwner;
import dev.shardsort.worker.ArchivePiece;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What one node asks of another during a task. Asking twice does no harm. */
public sealed interface Rpc {
  /** The most data in one call or its answer. */
  int CHUNK_BYTES = 1 << 20;

  /** Of any node: the port of its data connections. */
  record DataPort() implements Rpc {}

  /** A range of something that the node has. */
  record Read(Content content, long from, long to) implements Rpc {}

  /** To the coordinator: bytes that one attempt has written. */
  record WriteOutput(long attempt, long position, byte[] bytes, int checksum) implements Rpc {}

  /** Of the coordinator: the {@link InputPart} that holds a position. */
  record LocateInput(long position) implements Rpc {}

  /** Of the coordinator: a writer's question to the job's output. */
  record AskOutput(OutputOwner.Call call) implements Rpc {}

  /** Of the coordinator: the {@link FolderPlace} of a worker's own folder. */
  record LocateFolder(String folder) implements Rpc {}

  /** Of a worker's own folder. */
  record AskFolder(FolderCall call) implements Rpc {}

  /** The worker that has a folder, unless it is away. */
  record FolderPlace(@Nullable String node) {}

  /** What can be read from a node. */
  sealed interface Content {}

  /** Of a worker: these ranges of its sorted shards, one after another. */
  record Blocks(List<Block> blocks) implements Content {}

  /** Of a worker: what it has decompressed. */
  record Unpacked(ArchivePiece piece) implements Content {}

  /** Of a worker's own folder: a file. */
  record FolderFile(SharedFile file) implements Content {}

  /** Of the coordinator: the job's input. */
  record Input() implements Content {}

  /** Of the coordinator: what stands before the output's records. */
  record Preamble() implements Content {}

  /** A stretch of the input, which begins at {@code offset} in its place. */
  record InputPart(long start, long length, Place place, long offset) {}

  /** Where some input is. */
  sealed interface Place {}

  /** Only the coordinator has it. */
  record AtCoordinator() implements Place {}

  /** In a file that all nodes can read, or in a worker's own folder. */
  record InFile(SharedFile file) implements Place {}

  /** In an archive that all nodes can read, and that {@code holder} has decompressed. */
  record InArchive(ArchivePiece piece, @Nullable String holder) implements Place {}
}
