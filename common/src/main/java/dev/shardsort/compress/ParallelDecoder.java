package dev.shardsort.compress;

import dev.shardsort.support.concurrent.ParallelLoop;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Decompresses small members that state their length, a batch at a time on several threads. At the
 * first member that states none, or is damaged or cut off, the format's ordinary decoder takes over
 * and reports any error.
 */
final class ParallelDecoder implements Decoder {
  /** The content that one task decompresses, and so the most that a member may hold. */
  static final int TASK_BYTES = 1 << 20;

  /** With more threads than this, the reader of the content cannot keep up. */
  static final int MAX_THREADS = 4;

  /** A format whose members can be found without decompressing them. */
  interface Members {
    /** The member at the buffer's position, if it is all there and fits in one task. */
    Optional<Member> measure(ByteBuffer packed);

    /** Fills the target, from {@code at}; false if a member is damaged. */
    boolean decompress(byte[] packed, List<Member> members, byte[] target, int at);
  }

  /** Where a member lies, and the size of its content. */
  record Member(int from, int packedBytes, int bytes) {}

  private record Task(List<Member> members, int at) {}

  private final boolean bgzf;
  private final Members format;
  private final PackedInput in;
  private final DecoderMemory memory;
  private final ParallelLoop threads;
  private byte[] content = new byte[0];
  private int position;
  private int size;
  private boolean endsEmpty;

  ParallelDecoder(Compression format, PackedInput in, DecoderMemory memory, ParallelLoop threads) {
    this.bgzf = format == Compression.GZIP;
    this.format = bgzf ? new BgzfMembers() : new ZstdFrames();
    this.in = in;
    this.memory = memory;
    this.threads = threads;
  }

  /** Decompresses the next members, or returns false and leaves the input where it stood. */
  boolean decodeBatch() {
    int batchBytes = threads.threads() * TASK_BYTES;
    ByteBuffer packed = in.peek(batchBytes);
    int start = packed.position();
    List<Task> tasks = plan(packed, batchBytes);
    content = memory.atLeast(content, size == 0 ? 0 : batchBytes + TASK_BYTES);
    AtomicBoolean damaged = new AtomicBoolean();
    threads.forEach(
        tasks.size(),
        i -> {
          if (!format.decompress(in.array(), tasks.get(i).members, content, tasks.get(i).at)) {
            damaged.set(true);
          }
        });
    if (damaged.get()) {
      packed.position(start);
    }
    return packed.position() > start;
  }

  @Override
  public void start() {
    position = 0;
  }

  @Override
  public int read(byte[] target, int offset, int length) {
    int count = Math.min(length, size - position);
    System.arraycopy(content, position, target, offset, count);
    position += count;
    return count == 0 ? -1 : count;
  }

  @Override
  public boolean isInsideBgzf() {
    return bgzf && !endsEmpty;
  }

  /** Takes members from the buffer until every thread has a task. */
  private List<Task> plan(ByteBuffer packed, int batchBytes) {
    List<Task> tasks = new ArrayList<>();
    size = 0;
    while (size < batchBytes) {
      Optional<Member> next = format.measure(packed);
      if (next.isEmpty()) {
        break;
      }
      if (size >= tasks.size() * TASK_BYTES) {
        tasks.add(new Task(new ArrayList<>(), size));
      }
      tasks.get(tasks.size() - 1).members.add(next.get());
      packed.position(packed.position() + next.get().packedBytes);
      size += next.get().bytes;
      endsEmpty = next.get().bytes == 0;
    }
    return tasks;
  }
}
