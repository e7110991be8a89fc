package dev.shardsort.output.single;

import dev.shardsort.compress.Compression;
import dev.shardsort.encoding.PlainEncoding;
import dev.shardsort.encoding.RecordEncoding;
import dev.shardsort.manifest.Part;
import dev.shardsort.output.Bucket;
import dev.shardsort.output.Fragment;
import dev.shardsort.output.Output;
import dev.shardsort.output.OutputFile;
import dev.shardsort.output.OutputSize;
import dev.shardsort.output.PositionalFile;
import dev.shardsort.output.RecordWriter;
import dev.shardsort.output.RemoteWriters;
import dev.shardsort.record.Amount;
import dev.shardsort.record.EvenParts;
import dev.shardsort.resources.JobResources;
import dev.shardsort.storage.PageStore;
import dev.shardsort.storage.Tape;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.concurrent.Cancellation;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * All buckets in one file. They are written at their places where those are known, and else in
 * turn.
 */
public final class SingleOutput implements Output {
  private final OutputFile file;
  private final Function<String, Optional<Compression>> compressionOfName;
  private final JobResources resources;
  private final OrderedBuckets inTurn;
  private RecordEncoding encoding = new PlainEncoding();
  private RecordEncoding.Trailer trailer;
  private boolean isExact;
  private long start;

  /** The file, if buckets are written at their places in it. */
  private @Nullable PositionalFile placed;

  private volatile BucketPlaces places = new BucketPlaces(0);

  /**
   * A bucket's bytes that were written at their place or sent to the owner, and what its encoder
   * has said of it.
   */
  public record Written(long bytes, byte[] summary) implements Fragment {}

  public SingleOutput(
      OutputFile file,
      Function<String, Optional<Compression>> compressionOfName,
      JobResources resources) {
    this.file = file;
    this.compressionOfName = compressionOfName;
    this.resources = resources;
    this.trailer = encoding.newTrailer(resources);
    this.inTurn = new OrderedBuckets(file.sink(), resources);
  }

  @Override
  public void checkRoom(long recordBytes) {
    file.checkRoom(recordBytes);
  }

  @Override
  public Optional<EvenParts> evenParts(Amount records) {
    return encoding.blockRecords() > 0 && records.records() > 0
        ? Optional.of(EvenParts.ofSize(encoding.blockRecords(), records.records()))
        : Optional.empty();
  }

  @Override
  public void begin(byte[] preamble, RecordEncoding chosen, OutputSize size) {
    encoding = chosen;
    trailer = chosen.newTrailer(resources);
    file.begin(preamble, size.mostStoredBytes(preamble.length));
    isExact = size.isExact();
    start = preamble.length;
    placed = isExact ? file.positional().orElse(null) : null;
  }

  @Override
  public RecordWriter writer(Bucket bucket, Cancellation cancellation) {
    boolean isPlaced = placed != null;
    // An encoder of blocks holds its bucket itself.
    ByteSink sink =
        placed != null
            ? placed.sinkAt(start + bucket.bounds().before().bytes())
            : inTurn.sink(bucket.number(), /* holds= */ encoding.blockRecords() == 0, cancellation);
    return new SinkWriter(
        bucket, encoding, sink, resources, cancellation, bytes -> isPlaced ? bytes : 0);
  }

  @Override
  public RemoteWriters remoteWriters(boolean sharedStorage) {
    OutputFile.Shared shared = sharedStorage ? file.share().orElse(null) : null;
    if (shared == null) {
      placed = null;
      return new RemoteFileWriters(encoding, null, null, 0, false);
    }
    placed = shared.file();
    places = new BucketPlaces(placed.position());
    return new RemoteFileWriters(
        encoding, placed.sharedTarget(), shared.compression(), placed.position(), isExact);
  }

  @Override
  public Object answer(Call call) {
    return places.place((BucketPlaces.Place) call);
  }

  @Override
  public Optional<PageStore> receivingStore() {
    return file.store();
  }

  @Override
  public void accept(Fragment fragment, NavigableMap<Long, Tape> sent) {
    long bytes = ((Written) fragment).bytes;
    trailer.add(((Written) fragment).summary);
    PositionalFile target = placed;
    if (target != null) {
      sent.forEach((position, tape) -> copy(tape, target.sinkAt(position)));
      target.moveTo(target.position() + bytes);
    } else if (sent.values().stream().mapToLong(Tape::length).sum() == bytes) {
      sent.values().forEach(this::append);
    } else {
      throw new IllegalStateException("a bucket has not arrived whole");
    }
  }

  @Override
  public void fenceLateWriters() {
    if (placed != null) {
      placed.fenceOtherWriters();
    }
  }

  @Override
  public boolean canDiscard() {
    return file.isAtomic();
  }

  @Override
  public void commit(byte[] postamble) {
    trailer.writeTo(file.sink());
    if (postamble.length > 0) {
      file.sink().write(postamble);
    }
    file.commit();
  }

  /** The coordinator goes by the name of the file itself, which a link may spell otherwise. */
  @Override
  public Optional<String> sharedName() {
    return file.share()
        .filter(
            shared ->
                shared.compression()
                    == compressionOfName.apply(shared.file().target()).orElse(null))
        .map(shared -> shared.file().target());
  }

  @Override
  public Optional<ByteSink> downloadSink() {
    return Optional.of(file.sink());
  }

  @Override
  public void acceptDownload(ByteSource held, List<Part> parts) {
    held.copyTo(resources.cancellation().guard(file.sink()));
  }

  @Override
  public void close() {
    inTurn.close();
    file.close();
  }

  private void append(Tape tape) {
    if (!file.adopt(tape)) {
      copy(tape, file.sink());
    }
  }

  private void copy(Tape tape, ByteSink target) {
    try (tape) {
      tape.copyTo(resources.cancellation().guard(target));
    }
  }
}
