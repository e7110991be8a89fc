package dev.shardsort.output.parts;

import static java.util.Objects.requireNonNull;

import dev.shardsort.manifest.Manifest;
import dev.shardsort.manifest.Part;
import dev.shardsort.memory.MemoryPool;
import dev.shardsort.output.Bucket;
import dev.shardsort.output.Fragment;
import dev.shardsort.output.RecordWriter;
import dev.shardsort.record.RecordCursor;
import dev.shardsort.record.SortedRecord;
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
  private final String prefix;
  private final List<Part> parts = new ArrayList<>();
  private final CRC32C checksum = new CRC32C();
  private @Nullable ByteSink file;
  private long bytes;
  private long headerBytes;

  /** Every part starts with the header. */
  PartWriter(
      PartOptions options,
      byte[] header,
      Bucket bucket,
      PartSinks files,
      MemoryPool memory,
      Cancellation cancellation) {
    ByteSink stored = this::store;
    this.options = options;
    this.header = header;
    this.files = files;
    this.content =
        options.compression() == null
            ? stored
            : options.compression().compressing(stored, memory, cancellation);
    this.out = bucket.buffering(cancellation.guard(this::writeContent));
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
    for (long partStart = 0; records.next(); count++) {
      SortedRecord record = records.record();
      if (count > 0
          && options.limitsSize()
          && header.length + out.position() - partStart + record.recordLength()
              > options.maxBytes()) {
        endPart(count);
        partStart = out.position();
        count = 0;
      }
      record.writeRecord(out);
    }
    if (count > 0) {
      endPart(count);
    }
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
    if (file != null) {
      file.close();
    }
    files.close();
  }

  private void writeContent(byte[] records, int offset, int length) {
    begin();
    content.write(records, offset, length);
  }

  private void endPart(long records) {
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
      Manifest.checkCount(parts.size() + 1L);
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
    return prefix + "-" + parts.size();
  }

  private void store(byte[] stored, int offset, int length) {
    requireNonNull(file).write(stored, offset, length);
    checksum.update(stored, offset, length);
    bytes += length;
  }
}
