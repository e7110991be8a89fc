package dev.shardsort.output;

import dev.shardsort.compress.Compression;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.bytes.ByteWriter;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** Compresses an output on several threads, a member for each block. */
final class CompressedOutput implements Output {

  /** Each thread holds a few blocks, outside the budget. */
  private static final int MAX_THREADS = 8;

  /** No more of xz's large blocks are compressed at once. */
  private static final int MAX_XZ_THREADS = 2;

  private final Output target;
  private final ByteSink members;
  private final Compression codec;
  private final int threads;
  private final ExecutorService pool;
  private final Deque<CompletableFuture<byte[]>> pending = new ArrayDeque<>();
  private final ByteWriter blocks;

  CompressedOutput(Output target, Compression codec, int threads) {
    this.target = target;
    this.members = target.sink();
    this.codec = codec;
    this.blocks = new ByteWriter(this::compress, codec.memberBytes());
    this.threads = Math.min(codec == Compression.XZ ? MAX_XZ_THREADS : MAX_THREADS, threads);
    this.pool = Executors.newFixedThreadPool(this.threads);
  }

  @Override
  public void begin(byte[] preamble) {
    blocks.write(preamble);
  }

  /** What does not compress grows by far less than a sixteenth. */
  @Override
  public void expect(long leastBytes, long mostBytes) {
    target.expect(0, mostBytes + mostBytes / 16);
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
    return plain.map(shared -> new Shared(shared.file(), Optional.of(codec)));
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
    pool.shutdownNow();
    target.close();
  }

  private synchronized void write(byte[] bytes, int offset, int length) {
    blocks.write(bytes, offset, length);
  }

  private void compress(byte[] bytes, int offset, int length) {
    byte[] block = Arrays.copyOfRange(bytes, offset, offset + length);
    pending.add(CompletableFuture.supplyAsync(() -> codec.compress(block), pool));
    writeUntil(threads == 1 ? 0 : 2 * threads);
  }

  private void writeUntil(int stillPending) {
    while (pending.size() > stillPending) {
      members.write(pending.remove().join());
    }
  }
}
