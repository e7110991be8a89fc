package dev.shardsort.output;

import dev.shardsort.SortException;
import dev.shardsort.memory.MemoryBudget;
import dev.shardsort.options.SortOptions;
import dev.shardsort.s3.MultipartUpload;
import dev.shardsort.s3.PartLayout;
import dev.shardsort.s3.S3Name;
import dev.shardsort.storage.PageStore;
import dev.shardsort.storage.SpillFile;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.bytes.JoinedBytes;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.concurrent.Cleanup;
import java.io.IOException;
import java.util.NavigableMap;
import java.util.Optional;

/**
 * Output to an object in S3, as a multipart upload. An old object stays as it was until the commit.
 */
public final class ObjectOutput implements PositionalOutput {
  private final S3Name name;
  private final MultipartUpload upload;
  private final PageStore store;
  private final Cleanup cleanup;
  private volatile PartLayout layout = PartLayout.UNKNOWN_SIZE;
  private volatile PartAssembler parts;
  private volatile boolean completed;
  private long position;

  private ObjectOutput(MultipartUpload upload, PageStore store) {
    this.name = upload.name();
    this.upload = upload;
    this.store = store;
    this.parts = new PartAssembler(upload, layout, store, new Cancellation());
    this.cleanup = Cleanup.of(this::abort);
  }

  /** Begins the upload, so that an object that cannot be written costs no sort. */
  static ObjectOutput open(S3Name name, SortOptions options) {
    if (name.isPrefix()) {
      throw new Destination.InS3(name)
          .unwritable(new IOException("it is a prefix; name an object, or use --output-dir"));
    }
    try {
      return new ObjectOutput(MultipartUpload.begin(name), newStore(options));
    } catch (IOException e) {
      throw new Destination.InS3(name).unwritable(e);
    }
  }

  /** For what waits to be uploaded. */
  static PageStore newStore(SortOptions options) {
    MemoryBudget budget =
        MemoryBudget.of(MemoryBudget.available(options.memoryBytes()), options.cores());
    return new PageStore(
        budget.forUploads(),
        options.temporaryDirectories(),
        SpillFile::create,
        /* compress= */ false);
  }

  static SortException tooLarge(S3Name name) {
    return new Destination.InS3(name)
        .unwritable(
            new IOException(
                "it is too large for one object, which holds 5 TiB at most; use --output-dir"));
  }

  /** It no longer changes once the output's size has been {@link #expect expected}. */
  public PartLayout layout() {
    return layout;
  }

  @Override
  public void expect(long leastBytes, long mostBytes) {
    if (leastBytes > PartLayout.MAX_OBJECT_BYTES) {
      throw tooLarge(name);
    }
    // Otherwise a huge header has already been cut by the layout that there is.
    if (position < layout.partBytes()) {
      layout = PartLayout.forAtMost(mostBytes);
      try (PartAssembler earlier = parts) {
        parts = new PartAssembler(upload, layout, store, new Cancellation());
        earlier.finish().forEach((start, header) -> header.copyTo(sinkAt(start)));
      }
    }
  }

  @Override
  public ByteSink sinkAt(long start) {
    return parts.sinkAt(start);
  }

  @Override
  public long position() {
    return position;
  }

  @Override
  public void moveTo(long end) {
    position = end;
  }

  @Override
  public String target() {
    return name.toString();
  }

  @Override
  public Optional<Shared> share() {
    return Optional.of(new Shared(this, Optional.empty()));
  }

  @Override
  public Staging staging() {
    return new Staging(target(), upload.id());
  }

  @Override
  public void fenceOtherWriters() {
    // A late worker can only send a whole part again, and none once the upload is complete.
  }

  @Override
  public void commit() {
    int last = layout.partAt(position);
    NavigableMap<Long, ByteSource> pieces = parts.finish();
    ByteSource rest = new JoinedBytes(pieces.values());
    if (rest.length() != position - layout.start(last)
        || !pieces.headMap(layout.start(last)).isEmpty()) {
      throw new IllegalStateException("a part of the upload is not whole");
    }
    // If nothing has been sent, the size that is now known allows smaller parts.
    PartLayout restLayout = last == 0 ? PartLayout.forAtMost(position) : layout;
    UploadQueue queue = new UploadQueue(name, restLayout, new Cancellation());
    for (int part = 0; restLayout.start(part) < rest.length() || last + part == 0; part++) {
      long end = Math.min(rest.length(), restLayout.start(part + 1));
      queue.send(() -> upload, last + part, rest.slice(restLayout.start(part), end), () -> {});
    }
    queue.awaitStored();
    cleanup.commit(this::complete);
  }

  @Override
  public void close() {
    // This stops the uploads that are under way, which could outlast the abort.
    store.close();
    cleanup.close();
  }

  private void complete() {
    try {
      upload.complete(upload.storedParts(position));
      completed = true;
    } catch (IOException e) {
      throw new Destination.InS3(name).unwritable(e);
    }
  }

  private void abort() {
    if (!completed) {
      upload.abort();
    }
  }
}
