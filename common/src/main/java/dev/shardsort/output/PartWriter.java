package dev.shardsort.output;

import static java.util.Objects.requireNonNull;

import dev.shardsort.manifest.Manifest;
import dev.shardsort.manifest.Part;
import dev.shardsort.support.bytes.ByteSink;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/** Writes the records of one bucket as parts, under names that stand for them until the commit. */
public final class PartWriter implements ByteSink {
  private final PartFormat format;
  private final String prefix;
  private final PartSinks files;
  private final List<Part> parts = new ArrayList<>();
  private final CRC32C checksum = new CRC32C();
  private final ByteSink content;
  private @Nullable ByteSink file;
  private long bytes;
  private long headerBytes;

  /** No other writer of this output may have the same {@code prefix}. */
  public PartWriter(PartFormat format, String prefix, PartSinks files) {
    this.format = format;
    this.prefix = prefix;
    this.files = files;
    ByteSink stored = this::store;
    this.content =
        format.compression().<ByteSink>map(codec -> codec.compressing(stored)).orElse(stored);
  }

  /** The parts that have been ended. */
  public List<Part> parts() {
    return List.copyOf(parts);
  }

  @Override
  public void write(byte[] records, int offset, int length) {
    begin();
    content.write(records, offset, length);
  }

  @Override
  public long partBytes() {
    return format.maxBytes() - format.header().length;
  }

  @Override
  public void endPart(long records) {
    ByteSink ended = begin();
    content.finish();
    byte[] ending = format.compression().map(codec -> codec.ending(bytes == 0)).orElse(new byte[0]);
    store(ending, 0, ending.length);
    ended.finish();
    parts.add(new Part(name(), records, bytes, headerBytes, (int) checksum.getValue()));
    file = null;
  }

  @Override
  public void close() {
    if (file != null) {
      file.close();
    }
    files.close();
  }

  private ByteSink begin() {
    if (file == null) {
      Manifest.checkCount(parts.size() + 1L);
      file = files.create(name());
      bytes = 0;
      checksum.reset();
      // The header is compressed on its own, so that a reader can skip it without decompressing.
      content.write(format.header());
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
