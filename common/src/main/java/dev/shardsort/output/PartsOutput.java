package dev.shardsort.output;

import dev.shardsort.SortException;
import dev.shardsort.manifest.Manifest;
import dev.shardsort.manifest.Part;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.bytes.ForwardingSink;
import dev.shardsort.support.concurrent.Cancellation;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.zip.CRC32C;

/** An output in parts. Each bucket makes its own, and they are numbered when all are there. */
public final class PartsOutput implements Output {
  private static final int FOOTER = Integer.MAX_VALUE;

  private final PartStore store;
  private final SortOptions options;
  private final NavigableMap<Integer, List<Part>> partsByBucket = new ConcurrentSkipListMap<>();
  private final Set<PartWriter> open = ConcurrentHashMap.newKeySet();
  private PartFormat format;

  public PartsOutput(PartStore store, SortOptions options) {
    this.store = store;
    this.options = options;
    this.format = PartFormat.of(options, new byte[0]);
  }

  @Override
  public void begin(byte[] preamble) {
    format = PartFormat.of(options, preamble);
  }

  /** What each part starts with. */
  public byte[] header() {
    return format.header();
  }

  /** The folder, if other processes that share it can write parts there. */
  public Optional<PartStore.Shared> sharedFolder() {
    return store.sharedFolder();
  }

  /** What other processes must ask before they upload a part, if the folder is in S3. */
  public Optional<BucketUploads.Owner> uploads() {
    return store.uploads();
  }

  @Override
  public void expect(long leastBytes, long mostBytes) {
    store.expect(mostBytes);
  }

  /** Takes all records, as one bucket. */
  @Override
  public ByteSink sink() {
    return bucket(0, new Cancellation());
  }

  /** Takes parts that another process has written to the shared folder. */
  public void add(int bucket, List<Part> parts) {
    partsByBucket.put(bucket, parts);
  }

  /** Takes parts that another process has sent, one after another. */
  public void add(int bucket, List<Part> parts, ByteSource sent) {
    long from = 0;
    for (Part part : parts) {
      store.expect(part.bytes());
      CRC32C checksum = new CRC32C();
      try (ByteSink file = store.create(part.name())) {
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
        throw new SortException(SortException.Kind.CLUSTER, "a part was damaged on its way here");
      }
      from += part.bytes();
    }
    add(bucket, parts);
  }

  /** A footer is a last part, with no records. */
  @Override
  public void end(byte[] postamble) {
    if (postamble.length > 0 || partsByBucket.values().stream().allMatch(List::isEmpty)) {
      ByteSink last = write(FOOTER, store::create);
      last.write(postamble);
      last.endPart(0);
      last.finish();
    }
  }

  @Override
  public void commit() {
    List<Part> written = partsByBucket.values().stream().flatMap(List::stream).toList();
    Manifest.checkCount(written.size());
    String suffix = options.get(Settings.PART_SUFFIX).orElse("");
    List<Part> numbered = new ArrayList<>();
    for (Part part : written) {
      numbered.add(part.named(Manifest.partName(numbered.size(), suffix)));
    }
    store.commit(written.stream().map(Part::name).toList(), new Manifest(numbered));
  }

  @Override
  public void close() {
    open.forEach(PartWriter::close);
    store.close();
  }

  ByteSink bucket(int bucket, Cancellation cancellation) {
    return write(bucket, store.bucket(bucket, cancellation));
  }

  private ByteSink write(int bucket, PartSinks files) {
    PartWriter writer = new PartWriter(format, "bucket-" + bucket, files);
    open.add(writer);
    return new ForwardingSink(writer) {
      @Override
      public void finish() {
        files.finish();
        open.remove(writer);
        add(bucket, writer.parts());
      }
    };
  }
}
