package dev.shardsort.output.parts;

import static java.util.Objects.requireNonNull;

import dev.shardsort.SortException;
import dev.shardsort.encoding.RecordEncoding;
import dev.shardsort.manifest.Manifest;
import dev.shardsort.manifest.Part;
import dev.shardsort.output.Bucket;
import dev.shardsort.output.Fragment;
import dev.shardsort.output.RecordWriter;
import dev.shardsort.record.GroupTracker;
import dev.shardsort.record.RecordCursor;
import dev.shardsort.record.SortedRecord;
import dev.shardsort.record.key.KeyEncoder;
import dev.shardsort.resources.JobResources;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.bytes.ByteWriter;
import dev.shardsort.support.concurrent.Cancellation;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/** Writes the records of one bucket as parts, under names that stand for them until the commit. */
final class PartWriter implements RecordWriter {
  private final PartOptions options;
  private final byte[] header;
  private final PartSinks files;
  private final ByteSink content;
  private final ByteWriter out;
  private final RecordEncoding encoding;
  private final RecordEncoding.Encoder encoder;
  private final JobResources resources;
  private final String prefix;
  private final GroupTracker partitions = new GroupTracker(0);

  /**
   * A part ends when it has this much, so that a bucket's last is not far smaller than its others.
   */
  private final long evenBytes;

  private final List<Part> parts = new ArrayList<>();
  private final CRC32C checksum = new CRC32C();
  private @Nullable ByteSink file;
  private String folder = "";
  private long bytes;
  private long headerBytes;

  /** Every part starts with the header. */
  PartWriter(
      PartOptions options,
      byte[] header,
      RecordEncoding encoding,
      Bucket bucket,
      PartSinks files,
      JobResources resources,
      Cancellation cancellation) {
    ByteSink stored = this::store;
    this.options = options;
    this.header = header;
    this.files = files;
    this.content =
        options.compression() == null
            ? stored
            : options.compression().compressing(stored, resources.memory(), cancellation);
    this.out = bucket.buffering(cancellation.guard(this::writeContent));
    this.encoding = encoding;
    this.encoder = encoding.newEncoder(out, resources, cancellation);
    this.resources = resources;
    long room = Math.max(1, options.maxBytes() - header.length);
    boolean evens =
        options.limitsSize()
            && !options.partitions()
            && bucket.bounds().parts() == null
            && bucket.bytes() > room;
    this.evenBytes =
        evens ? bucket.bytes() / ((bucket.bytes() - 1) / room + 1) + 1 : Long.MAX_VALUE;
    // A bucket may be written twice, by a worker that was given up and by another.
    this.prefix =
        "bucket-"
            + bucket.number()
            + "-"
            + Long.toHexString(ThreadLocalRandom.current().nextLong());
  }

  @Override
  public void write(RecordCursor records) {
    long count = 0;
    for (long recordBytes = 0; records.next(); count++) {
      SortedRecord record = records.record();
      boolean startsPartition = options.partitions() && partitions.startsGroup(record);
      if (count > 0 && (startsPartition || records.startsPart() || isFull(recordBytes, record))) {
        endPart(count);
        recordBytes = 0;
        count = 0;
      }
      if (startsPartition) {
        folder = folderOf(partitions.text());
      }
      encoder.add(record);
      recordBytes += options.limitsSize() ? record.recordLength() : 0;
    }
    if (count > 0) {
      endPart(count);
    }
    encoder.close();
  }

  /** Writes a part that has no records. */
  void writeFooter(byte[] footer) {
    out.write(footer);
    endPart(0);
  }

  @Override
  public Fragment finish() {
    files.finish();
    return new PartsOutput.Written(new ArrayList<>(parts));
  }

  @Override
  public void close() {
    encoder.close();
    if (file != null) {
      file.close();
    }
    files.close();
  }

  private boolean isFull(long recordBytes, SortedRecord next) {
    return options.limitsSize()
        && (recordBytes >= evenBytes
            || header.length + recordBytes + next.recordLength() > options.maxBytes());
  }

  /** The key of a converted line has a mark before its path. */
  private String folderOf(String group) {
    String path = group.charAt(0) == KeyEncoder.SORTED ? group.substring(1) : group;
    if (!Manifest.isPartName(path + options.nameOf(0))) {
      throw SortException.input(
          "the input has lines that stay on top or at the bottom, and so belong in no partition");
    }
    return path;
  }

  private void writeContent(byte[] records, int offset, int length) {
    begin();
    content.write(records, offset, length);
  }

  private void endPart(long records) {
    RecordEncoding.Trailer trailer = encoding.newTrailer(resources);
    trailer.add(encoder.finish());
    trailer.writeTo(out);
    out.flush();
    ByteSink ended = begin();
    content.finish();
    byte[] ending =
        options.compression() == null ? new byte[0] : options.compression().ending(bytes == 0);
    store(ending, 0, ending.length);
    ended.finish();
    parts.add(new Part(name(), records, bytes, headerBytes, (int) checksum.getValue()));
    file = null;
  }

  private ByteSink begin() {
    if (file == null) {
      options.checkCount(parts.size() + 1L);
      file = files.create(name());
      bytes = 0;
      checksum.reset();
      // The header is compressed on its own, so that a reader can skip it without decompressing.
      content.write(header);
      content.finish();
      headerBytes = bytes;
    }
    return requireNonNull(file);
  }

  private String name() {
    return folder + prefix + "-" + parts.size();
  }

  private void store(byte[] stored, int offset, int length) {
    requireNonNull(file).write(stored, offset, length);
    checksum.update(stored, offset, length);
    bytes += length;
  }
}
