package dev.shardsort.output.parts;

import dev.shardsort.SortException;
import dev.shardsort.encoding.PlainEncoding;
import dev.shardsort.encoding.RecordEncoding;
import dev.shardsort.manifest.Manifest;
import dev.shardsort.manifest.Part;
import dev.shardsort.output.Bucket;
import dev.shardsort.output.Fragment;
import dev.shardsort.output.Output;
import dev.shardsort.output.OutputSize;
import dev.shardsort.output.OwnerLink;
import dev.shardsort.output.RecordWriter;
import dev.shardsort.output.RemoteWriters;
import dev.shardsort.record.Amount;
import dev.shardsort.record.EvenParts;
import dev.shardsort.resources.JobResources;
import dev.shardsort.storage.Tape;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.bytes.JoinedBytes;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.text.HiveNames;
import dev.shardsort.support.text.Printable;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/** An output in parts. Each bucket makes its own, and they are numbered when all are there. */
public final class PartsOutput implements Output {
  /**
   * Where parts cannot be even, one ends with its bucket. So buckets are made this share of a part.
   * That leaves room for one that is larger than the mean.
   */
  private static final double PART_FILL = 0.85;

  /** Up to this many buckets are made for the sake of small parts. */
  private static final int MAX_BUCKETS = 256;

  /** Unless the user asks for them, smaller parts are not worth a file. */
  private static final long MIN_PART_BYTES = 8L << 20;

  /**
   * Even parts leave room for this share of their size, or for so many usual records if that is
   * more.
   */
  private static final int SPARE_SHARE = 50;

  private static final int SPARE_RECORDS = 4;

  /**
   * Parts of whole blocks are of this size before they are encoded, or larger if there would be
   * more than so many.
   */
  private static final long BLOCKS_PART_BYTES = 64L << 20;

  private static final int MAX_BLOCKS_PARTS = 512;

  private final PartStore store;
  private final PartOptions options;
  private final JobResources resources;
  private final List<Part> written = new ArrayList<>();
  private byte[] header = new byte[0];
  private RecordEncoding encoding = new PlainEncoding();
  private boolean partsAreSent;

  /** A bucket's parts, under their writer's names for them. */
  public record Written(List<Part> parts) implements Fragment {}

  /**
   * How workers write parts. Without a shared store they send them to the owner, one after another.
   */
  public record Writers(
      PartOptions options,
      int headerBytes,
      RecordEncoding encoding,
      PartStore.@Nullable SharedStore shared)
      implements RemoteWriters {
    @Override
    public RecordWriter open(
        Bucket bucket, OwnerLink owner, JobResources resources, Cancellation cancellation) {
      PartSinks files =
          shared != null
              ? shared.bucket(bucket.number(), owner, resources, cancellation)
              : PartSinks.joinedIn(owner.sendAt(0));
      return new PartWriter(
          options, owner.preamble(headerBytes), encoding, bucket, files, resources, cancellation);
    }
  }

  public PartsOutput(PartStore store, PartOptions options, JobResources resources) {
    this.store = store;
    this.options = options;
    this.resources = resources;
  }

  @Override
  public void checkRoom(long recordBytes) {
    options.checkCount(recordBytes / options.maxBytes());
  }

  @Override
  public long buckets(long recordBytes, long usual) {
    return options.limitsSize() && !options.partitions()
        ? Math.min(
            Math.max(MAX_BUCKETS, usual),
            (long) ((double) recordBytes / (PART_FILL * (double) options.maxBytes())) + 1)
        : Math.max(store.places(), Math.min(usual, recordBytes / MIN_PART_BYTES + 1));
  }

  @Override
  public Optional<EvenParts> evenParts(Amount records) {
    if (records.records() == 0) {
      return Optional.empty();
    }
    if (options.partitions() || options.makesOnePartEach()) {
      return encoding.blockRecords() > 0 ? Optional.of(ofWholeBlocks(records)) : Optional.empty();
    }
    if (options.count() > 0) {
      return Optional.of(
          new EvenParts(
              false, records.records(), (int) Math.min(options.count(), records.records())));
    }
    // A part may exceed its share by one record.
    long room = Math.max(1, options.maxBytes() - header.length);
    long spare = Math.max(room / SPARE_SHARE, SPARE_RECORDS * records.bytes() / records.records());
    long count = records.bytes() <= room ? 1 : records.bytes() / Math.max(1, room - spare) + 1;
    return spare > room / 2 || count > Manifest.MAX_PARTS
        ? Optional.empty()
        : Optional.of(new EvenParts(true, records.bytes(), (int) count));
  }

  @Override
  public List<String> warnings() {
    return written.stream()
        .map(part -> Manifest.folderOf(part.name()))
        .filter(folder -> folder.contains(HiveNames.SHORTENED))
        .limit(1)
        .map(
            folder ->
                "values of --partition-by that are too long for a folder's name were shortened there, and end in a hash; the first is "
                    + Printable.of(folder))
        .toList();
  }

  @Override
  public void begin(byte[] preamble, RecordEncoding chosen, OutputSize size) {
    header = preamble;
    encoding = chosen;
    // The limit is of a part's records, which may grow when they are encoded.
    long mostBytes =
        chosen.blockRecords() > 0
            ? size.mostBytes()
            : Math.min(size.mostBytes(), options.maxBytes());
    store.expect(new OutputSize(mostBytes, false).mostStoredBytes(preamble.length));
  }

  @Override
  public RecordWriter writer(Bucket bucket, Cancellation cancellation) {
    return new PartWriter(
        options,
        header,
        encoding,
        bucket,
        store.bucket(bucket.number(), cancellation),
        resources,
        cancellation);
  }

  @Override
  public RemoteWriters remoteWriters(boolean sharedStorage) {
    PartStore.SharedStore shared =
        sharedStorage ? store.share().map(PartStore.Shared::store).orElse(null) : null;
    partsAreSent = shared == null;
    return new Writers(options, header.length, encoding, shared);
  }

  @Override
  public byte[] preamble() {
    return header;
  }

  @Override
  public Object answer(Call call) {
    return store.answer(call);
  }

  @Override
  public void accept(Fragment fragment, NavigableMap<Long, Tape> sent) {
    List<Part> parts = ((Written) fragment).parts;
    if (partsAreSent) {
      copy(parts, new JoinedBytes(sent.values()));
    }
    sent.values().forEach(Tape::close);
    written.addAll(parts);
  }

  @Override
  public boolean canDiscard() {
    return store.isAtomic();
  }

  /**
   * A footer is a last part, with no records. If there are fewer records than parts must be, the
   * last have none either.
   */
  @Override
  public void commit(byte[] postamble) {
    for (boolean needsFooter = postamble.length > 0;
        needsFooter || written.size() < Math.max(1, options.count());
        needsFooter = false) {
      try (PartWriter last =
          new PartWriter(
              options,
              header,
              encoding,
              Bucket.ONLY,
              store::create,
              resources,
              resources.cancellation())) {
        last.writeFooter(postamble);
        written.addAll(((Written) last.finish()).parts);
      }
    }
    options.checkCount(written.size());
    List<Part> numbered = new ArrayList<>();
    for (Part part : written) {
      numbered.add(part.named(options.pathOf(part.name(), numbered.size())));
    }
    store.commit(written.stream().map(Part::name).toList(), new Manifest(numbered));
  }

  @Override
  public Optional<String> sharedName() {
    return store.share().map(PartStore.Shared::name);
  }

  @Override
  public void acceptDownload(ByteSource held, List<Part> parts) {
    copy(parts, held);
    written.addAll(parts);
  }

  @Override
  public void close() {
    store.close();
  }

  /** They depend on the records alone, so every mode makes the same. */
  private EvenParts ofWholeBlocks(Amount records) {
    long blocks = (records.records() - 1) / encoding.blockRecords() + 1;
    long parts =
        Math.min(Math.min(blocks, MAX_BLOCKS_PARTS), records.bytes() / BLOCKS_PART_BYTES + 1);
    return EvenParts.ofSize(
        ((blocks - 1) / parts + 1) * encoding.blockRecords(), records.records());
  }

  /** Stores parts that another process has sent, one after another. */
  private void copy(List<Part> parts, ByteSource sent) {
    if (sent.length() != parts.stream().mapToLong(Part::bytes).sum()) {
      throw new IllegalStateException("the parts have not arrived whole");
    }
    long from = 0;
    for (Part part : parts) {
      store.expect(part.bytes());
      CRC32C checksum = new CRC32C();
      try (ByteSink file = resources.cancellation().guard(store.create(part.name()))) {
        sent.copyTo(
            from,
            from + part.bytes(),
            (bytes, offset, length) -> {
              checksum.update(bytes, offset, length);
              file.write(bytes, offset, length);
            });
        file.finish();
      }
      if ((int) checksum.getValue() != part.checksum()) {
        throw SortException.cluster(
            Printable.of(part.name()) + " was damaged, or has changed since it was written");
      }
      from += part.bytes();
    }
  }
}
