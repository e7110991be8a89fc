package dev.shardsort.output.s3;

import dev.shardsort.resources.JobResources;
import dev.shardsort.s3.MultipartUpload;
import dev.shardsort.s3.PartLayout;
import dev.shardsort.storage.PageStore;
import dev.shardsort.storage.ScatteredBytes;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.bytes.JoinedBytes;
import dev.shardsort.support.concurrent.Cancellation;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Puts together the parts of an upload from bytes that come at any positions, and sends each part
 * as soon as it is whole. Bytes wait on tapes, so a part may be larger than the memory.
 */
final class PartAssembler implements AutoCloseable {
  private final MultipartUpload upload;
  private final PartLayout layout;
  private final PageStore store;
  private final Cancellation cancellation;
  private final Map<Integer, ScatteredBytes> open = new ConcurrentSkipListMap<>();
  private final UploadQueue queue;

  PartAssembler(
      MultipartUpload upload,
      PartLayout layout,
      JobResources resources,
      Cancellation cancellation) {
    this.upload = upload;
    this.layout = layout;
    this.store = resources.uploadStore();
    this.cancellation = cancellation;
    this.queue = new UploadQueue(upload.name(), layout, resources, cancellation);
  }

  /** Takes bytes from a position on. No byte may be given twice. */
  ByteSink sinkAt(long start) {
    AtomicLong next = new AtomicLong(start);
    return (bytes, offset, length) -> write(next.getAndAdd(length), bytes, offset, length);
  }

  /**
   * Waits for the whole parts to be stored, and then shows what is left of the others, by position.
   */
  NavigableMap<Long, ByteSource> finish() {
    queue.awaitStored();
    NavigableMap<Long, ByteSource> rest = new TreeMap<>();
    open.values().forEach(part -> rest.putAll(part.finish()));
    return rest;
  }

  @Override
  public void close() {
    open.values().forEach(ScatteredBytes::close);
  }

  private void write(long position, byte[] bytes, int offset, int length) {
    queue.checkNotFailed();
    if (position + length > layout.capacityBytes()) {
      throw ObjectFile.tooLarge(upload.name());
    }
    for (int done = 0; done < length; ) {
      int number = layout.partAt(position + done);
      int count = (int) Math.min(length - done, layout.start(number + 1) - position - done);
      ScatteredBytes part =
          open.computeIfAbsent(number, same -> new ScatteredBytes(store, cancellation));
      if (part.write(position + done, bytes, offset + done, count) == layout.partBytes()) {
        queue.send(() -> upload, number, new JoinedBytes(part.finish().values()), part::close);
        open.remove(number);
      }
      done += count;
    }
  }
}
