package dev.shardsort.input.flat;

import dev.shardsort.SortException;
import dev.shardsort.input.DerivedSource;
import dev.shardsort.input.JobSource;
import dev.shardsort.input.Source;
import dev.shardsort.resources.JobResources;
import dev.shardsort.storage.PageStore;
import dev.shardsort.storage.Tape;
import dev.shardsort.support.bytes.BulkInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * A pipe that a thread of its own opens and reads, a bounded way ahead. A program that writes to
 * several pipes then never waits on one while the merge waits on another.
 */
final class ReadAheadSource extends DerivedSource {
  private static final int CHUNK_BYTES = PageStore.PAGE_BYTES;

  /** More than detection reads of one pipe before it turns to the next. */
  private static final int AHEAD_BYTES = 3 << 19;

  /** Detection keeps what it has read, so less is read ahead after it. */
  private static final int LATER_AHEAD_BYTES = 1 << 19;

  private final List<ReadAheadSource> group;
  private final JobResources resources;
  private final Deque<Tape> chunks = new ArrayDeque<>();
  private final AtomicBoolean started = new AtomicBoolean();
  private int bufferedBytes;
  private long takenBytes;
  private int takenOfChunk;
  private boolean ended;
  private @Nullable SortException failure;

  private ReadAheadSource(Source pipe, List<ReadAheadSource> group, JobResources resources) {
    super(pipe);
    this.resources = resources;
    this.group = group;
  }

  /** Wraps the pipes among the sources, so that opening one opens all. */
  static List<Source> together(List<JobSource> sources, JobResources resources) {
    List<ReadAheadSource> group = new ArrayList<>();
    List<Source> all = new ArrayList<>();
    for (JobSource source : sources) {
      if (source.isRepeatable()) {
        all.add(source);
      } else {
        group.add(new ReadAheadSource(source, group, resources));
        all.add(group.get(group.size() - 1));
      }
    }
    return group.size() > 1 ? all : List.copyOf(sources);
  }

  @Override
  public InputStream open() {
    for (ReadAheadSource member : group) {
      if (member.started.compareAndSet(false, true)) {
        resources.threads().execute(member::readAhead);
      }
    }
    return new BulkInputStream() {

      @Override
      public int read(byte[] target, int offset, int length) {
        return length == 0 ? 0 : take(target, offset, length);
      }

      @Override
      public void close() {
        end(null);
      }
    };
  }

  private void readAhead() {
    byte[] buffer = new byte[CHUNK_BYTES];
    try (InputStream in = source.open()) {
      for (int read; (read = in.read(buffer)) >= 0; ) {
        if (read > 0 && !put(Tape.ofPage(resources.store(), buffer, read))) {
          break;
        }
      }
    } catch (IOException e) {
      end(unreadable(e));
    } catch (InterruptedException | RuntimeException | Error e) {
      end(SortException.from(e));
    }
    end(null);
  }

  /** False once the reader wants no more. */
  private synchronized boolean put(Tape chunk) throws InterruptedException {
    while (bufferedBytes >= Math.max(LATER_AHEAD_BYTES, AHEAD_BYTES - takenBytes) && !ended) {
      wait();
    }
    chunks.add(chunk);
    bufferedBytes += (int) chunk.length();
    notifyAll();
    return !ended;
  }

  private synchronized int take(byte[] target, int offset, int length) {
    try {
      while (chunks.isEmpty() && !ended) {
        wait();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw SortException.from(e);
    }
    if (failure != null) {
      throw failure;
    }
    Tape chunk = chunks.peek();
    if (chunk == null) {
      return -1;
    }
    int count = Math.min(length, (int) chunk.length() - takenOfChunk);
    chunk.read(takenOfChunk, target, offset, count);
    takenOfChunk += count;
    if (takenOfChunk == chunk.length()) {
      chunks.remove().close();
      takenOfChunk = 0;
    }
    bufferedBytes -= count;
    takenBytes += count;
    notifyAll();
    return count;
  }

  private synchronized void end(@Nullable SortException cause) {
    failure = failure != null ? failure : cause;
    ended = true;
    notifyAll();
  }
}
