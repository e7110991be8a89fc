package dev.shardsort.support.compress;

import dev.shardsort.support.bytes.BulkInputStream;
import dev.shardsort.support.concurrent.ParallelLoop;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Decompresses small members that say how long they are, several at a time. From the first member
 * that does not, or that is damaged or cut off, the format's ordinary stream takes over, and gives
 * any error.
 */
final class ParallelMemberStream extends BulkInputStream {
  /** The most that a member may hold, and what one task takes on. */
  static final int TASK_BYTES = 1 << 20;

  /** Beyond these, the reader that follows cannot keep up. */
  private static final int MAX_THREADS = 4;

  /** A format whose members can be found without decompressing them. */
  interface Members {
    /**
     * The member at the buffer's position, if all of it is there and it holds no more than a task.
     */
    Optional<Member> measure(ByteBuffer packed);

    /** Fills the target, from {@code at}; false if a member is damaged. */
    boolean decompress(byte[] packed, List<Member> members, byte[] target, int at);
  }

  /** Where a member lies, and the size of its content. */
  record Member(int from, int packedBytes, int bytes) {}

  /** Opens the format's ordinary stream. */
  @FunctionalInterface
  interface Serial {
    InputStream open(InputStream rest) throws IOException;
  }

  private record Task(List<Member> members, int at) {}

  private final InputStream in;
  private final Members format;
  private final Serial serial;
  private final ParallelLoop threads;
  private final ByteBuffer packed;
  private byte[] content = new byte[0];
  private InputStream current = InputStream.nullInputStream();
  private boolean parallel = true;

  ParallelMemberStream(InputStream in, Members format, Serial serial, ParallelLoop threads) {
    this.in = in;
    this.format = format;
    this.serial = serial;
    this.threads = threads.limitedTo(MAX_THREADS);
    this.packed =
        ByteBuffer.allocate(this.threads.threads() * TASK_BYTES)
            .order(ByteOrder.LITTLE_ENDIAN)
            .limit(0);
  }

  @Override
  public int read(byte[] target, int offset, int length) throws IOException {
    int read;
    while ((read = current.read(target, offset, length)) < 0 && parallel) {
      current = next();
    }
    return read;
  }

  @Override
  public void close() throws IOException {
    try (in) {
      current.close();
    }
  }

  private InputStream next() throws IOException {
    byte[] bytes = packed.compact().array();
    packed
        .limit(
            packed.position()
                + in.readNBytes(
                    bytes, packed.arrayOffset() + packed.position(), packed.remaining()))
        .position(0);
    List<Task> tasks = new ArrayList<>();
    int size = plan(tasks);
    content = content.length < size ? new byte[(threads.threads() + 1) * TASK_BYTES] : content;
    AtomicBoolean damaged = new AtomicBoolean();
    threads.forEach(
        tasks.size(),
        i -> {
          if (!format.decompress(bytes, tasks.get(i).members, content, tasks.get(i).at)) {
            damaged.set(true);
          }
        });
    parallel = !tasks.isEmpty() && !damaged.get();
    if (parallel) {
      return new ByteArrayInputStream(content, 0, size);
    }
    return packed.hasRemaining() || damaged.get()
        ? serial.open(
            new SequenceInputStream(new ByteArrayInputStream(bytes, 0, packed.limit()), in))
        : InputStream.nullInputStream();
  }

  /**
   * Takes members from the buffer until every thread has a task, and returns their content's size.
   */
  private int plan(List<Task> tasks) {
    int size = 0;
    while (size < threads.threads() * TASK_BYTES) {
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
    }
    return size;
  }
}
