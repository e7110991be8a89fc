package dev.shardsort.output;

import dev.shardsort.SortException;
import dev.shardsort.storage.PageStore;
import dev.shardsort.storage.Tape;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.bytes.ByteWriter;
import dev.shardsort.support.bytes.JoinedBytes;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.concurrent.DaemonThreads;
import dev.shardsort.support.s3.MultipartUpload;
import dev.shardsort.support.s3.PartLayout;
import dev.shardsort.support.s3.S3Name;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Puts together the parts of an upload from bytes that come at any positions, and sends each part
 * as soon as it is whole. Bytes wait on tapes, so a part may be larger than the memory.
 */
public final class PartAssembler implements AutoCloseable {
  private static final int MAX_UPLOADS = 16;

  private final S3Name name;
  private final Supplier<MultipartUpload> upload;
  private final Supplier<PartLayout> layout;
  private final PageStore store;
  private final Cancellation cancellation;
  private final Map<Integer, OpenPart> open = new ConcurrentSkipListMap<>();
  private final Semaphore uploads = new Semaphore(MAX_UPLOADS);
  private volatile @Nullable SortException failure;

  /** Bytes of one part that follow each other without a gap. */
  private record Piece(long start, Tape tape, ByteWriter writer) {}

  /** {@code upload} is not asked before a part is whole. */
  public PartAssembler(
      S3Name name,
      Supplier<MultipartUpload> upload,
      Supplier<PartLayout> layout,
      PageStore store,
      Cancellation cancellation) {
    this.name = name;
    this.upload = upload;
    this.layout = layout;
    this.store = store;
    this.cancellation = cancellation;
  }

  /** Takes bytes from a position on. No byte may be given twice. */
  public ByteSink sinkAt(long start) {
    AtomicLong next = new AtomicLong(start);
    return (bytes, offset, length) -> write(next.getAndAdd(length), bytes, offset, length);
  }

  /**
   * Waits for the whole parts to be stored, and then shows what is left of the others, by position.
   */
  public NavigableMap<Long, ByteSource> finish() {
    for (int i = 0; i < MAX_UPLOADS; i++) {
      cancellation.acquire(uploads);
    }
    uploads.release(MAX_UPLOADS);
    checkNotFailed();
    NavigableMap<Long, ByteSource> rest = new TreeMap<>();
    open.values().forEach(part -> rest.putAll(part.finish()));
    return rest;
  }

  @Override
  public void close() {
    open.values().forEach(OpenPart::close);
  }

  private void write(long position, byte[] bytes, int offset, int length) {
    checkNotFailed();
    PartLayout parts = layout.get();
    if (position + length > parts.capacityBytes()) {
      throw ObjectOutput.tooLarge(name);
    }
    for (int done = 0; done < length; ) {
      int number = parts.partAt(position + done);
      int count = (int) Math.min(length - done, parts.start(number + 1) - position - done);
      OpenPart part = open.computeIfAbsent(number, same -> new OpenPart());
      if (part.write(position + done, bytes, offset + done, count) == parts.size(number)) {
        send(number, new JoinedBytes(part.finish().values()), part::close);
        open.remove(number);
      }
      done += count;
    }
  }

  private void send(int number, ByteSource content, Runnable release) {
    MultipartUpload target = upload.get();
    cancellation.acquire(uploads);
    DaemonThreads.start(
        "upload",
        () -> {
          try {
            target.upload(number, content);
          } catch (IOException e) {
            failure = new Destination.InS3(name).unwritable(e);
          } catch (RuntimeException | Error e) {
            failure = SortException.from(e);
          } finally {
            release.run();
            uploads.release();
          }
        });
  }

  private void checkNotFailed() {
    SortException cause = failure;
    if (cause != null) {
      throw cause;
    }
  }

  private final class OpenPart {
    private final Map<Long, Piece> byEnd = new HashMap<>();
    private long heldBytes;

    /** Returns how much the part then holds. */
    synchronized long write(long position, byte[] bytes, int offset, int length) {
      Piece piece = byEnd.remove(position);
      if (piece == null) {
        Tape tape = new Tape(store);
        piece = new Piece(position, tape, tape.writer(cancellation));
      }
      byEnd.put(position + length, piece);
      piece.writer.write(bytes, offset, length);
      heldBytes += length;
      return heldBytes;
    }

    synchronized NavigableMap<Long, ByteSource> finish() {
      NavigableMap<Long, ByteSource> byStart = new TreeMap<>();
      for (Piece piece : byEnd.values()) {
        piece.writer.finish();
        byStart.put(piece.start, piece.tape);
      }
      return byStart;
    }

    synchronized void close() {
      byEnd.values().forEach(piece -> piece.tape.close());
      byEnd.clear();
    }
  }
}
