package dev.shardsort.output;

import dev.shardsort.SortException;
import dev.shardsort.options.SortOptions;
import dev.shardsort.storage.MemoryBudget;
import dev.shardsort.storage.PageStore;
import dev.shardsort.storage.SpillFile;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.bytes.ForwardingSink;
import dev.shardsort.support.bytes.JoinedBytes;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.s3.MultipartUpload;
import dev.shardsort.support.s3.PartLayout;
import dev.shardsort.support.s3.S3Name;
import dev.shardsort.support.s3.S3Objects;
import java.io.IOException;
import java.util.NavigableMap;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Output to an object in S3, as a multipart upload. An old object stays as it was until the commit.
 */
public final class ObjectOutput implements PositionalOutput {
  private final S3Name name;
  private final PartAssembler parts;
  private final Runnable onClose;
  private volatile PartLayout layout = PartLayout.UNKNOWN_SIZE;
  private @Nullable Begun begun;
  private long position;

  private record Begun(MultipartUpload upload, ExitCleanup abort) {}

  private ObjectOutput(S3Name name, PageStore store, Cancellation cancellation, Runnable onClose) {
    this.name = name;
    this.parts = new PartAssembler(name, () -> begun().upload, this::layout, store, cancellation);
    this.onClose = onClose;
  }

  /** Begins the upload, so that an object that cannot be written costs no sort. */
  static ObjectOutput open(S3Name name, SortOptions options) {
    if (name.isPrefix()) {
      throw new Destination.InS3(name)
          .unwritable(new IOException("it is a prefix; name an object, or use --output-dir"));
    }
    PageStore store = newStore(options);
    ObjectOutput output = new ObjectOutput(name, store, new Cancellation(), store::close);
    output.begun();
    return output;
  }

  /** Takes the bytes of a new object, which finishing makes. A small one takes a single request. */
  public static ByteSink create(S3Name name, PageStore store, Cancellation cancellation) {
    ObjectOutput output = new ObjectOutput(name, store, cancellation, () -> {});
    return new ForwardingSink(output.sink()) {
      @Override
      public void finish() {
        try (output) {
          output.commit();
        }
      }

      @Override
      public void close() {
        output.close();
      }
    };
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
    if (position < PartLayout.MIN_PART_BYTES) {
      layout = PartLayout.forAtMost(mostBytes);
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
    return new Staging(target(), begun().upload.id());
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
    try {
      Begun open = begunIfAny();
      if (open == null) {
        S3Objects.put(name, rest);
        return;
      }
      if (rest.length() > 0 || position == 0) {
        open.upload.upload(last, rest);
      }
      open.abort.settle(() -> open.upload.complete(layout, position));
    } catch (IOException e) {
      throw new Destination.InS3(name).unwritable(e);
    }
  }

  @Override
  public void close() {
    parts.close();
    // This stops the uploads that are under way, which could outlast the abort.
    onClose.run();
    Optional.ofNullable(begunIfAny()).ifPresent(open -> open.abort.run());
  }

  private synchronized @Nullable Begun begunIfAny() {
    return begun;
  }

  private synchronized Begun begun() {
    try {
      if (begun == null) {
        MultipartUpload upload = MultipartUpload.begin(name);
        begun = new Begun(upload, ExitCleanup.of(upload::abort));
      }
      return begun;
    } catch (IOException e) {
      throw new Destination.InS3(name).unwritable(e);
    }
  }
}
