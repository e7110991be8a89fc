package dev.shardsort.output.single;

import dev.shardsort.compress.Compression;
import dev.shardsort.memory.MemoryPool;
import dev.shardsort.output.OutputFile;
import dev.shardsort.resources.JobResources;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.bytes.ByteWriter;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** Compresses an output on several threads, a member for each block. */
public final class CompressedFile implements OutputFile {

  /** Beyond these, the merge cannot keep up. */
  private static final int MAX_THREADS = 8;

  private final OutputFile target;
  private final ByteSink members;
  private final Compression codec;
  private final JobResources resources;
  private final int threads;
  private final Deque<CompletableFuture<byte[]>> pending = new ArrayDeque<>();
  private final ByteWriter blocks;

  public CompressedFile(OutputFile target, Compression codec, JobResources resources) {
    this.target = target;
    this.members = target.sink();
    this.codec = codec;
    this.blocks = new ByteWriter(this::compress, codec.memberBytes());
    this.resources = resources;
    MemoryPool.Reservation memory =
        resources
            .memory()
            .reserve("compressing", MemoryPool.Region.RESERVE)
            .grow(codec.encoderBytes());
    int granted = 1;
    while (granted < Math.min(MAX_THREADS, resources.budget().threads())
        && memory.tryGrow(codec.encoderBytes())) {
      granted++;
    }
    this.threads = granted;
  }

  @Override
  public void begin(byte[] preamble, long mostBytes) {
    target.begin(new byte[0], mostBytes);
    blocks.write(preamble);
  }

  @Override
  public ByteSink sink() {
    return this::write;
  }

  @Override
  public synchronized Optional<Shared> share() {
    Optional<Shared> plain = target.share();
    if (plain.isPresent()) {
      blocks.finish();
      writeUntil(0);
    }
    return plain.map(shared -> new Shared(shared.file(), codec));
  }

  @Override
  public boolean isAtomic() {
    return target.isAtomic();
  }

  @Override
  public synchronized void commit() {
    blocks.finish();
    writeUntil(0);
    members.write(codec.ending(blocks.position() == 0));
    target.commit();
  }

  @Override
  public void close() {

    target.close();
  }

  private synchronized void write(byte[] bytes, int offset, int length) {
    blocks.write(bytes, offset, length);
  }

  private void compress(byte[] bytes, int offset, int length) {
    byte[] block = Arrays.copyOfRange(bytes, offset, offset + length);
    writeUntil(threads - 1);
    pending.add(
        CompletableFuture.supplyAsync(
            () -> codec.compress(block, resources.memory()), resources.threads()));
    // A sort on one thread does not merge while it compresses.
    writeUntil(resources.budget().threads() == 1 ? 0 : threads);
  }

  private void writeUntil(int stillPending) {
    while (pending.size() > stillPending) {
      members.write(resources.cancellation().await(pending.remove()));
    }
  }
}
