package dev.shardsort.parquet.read;

import dev.shardsort.parquet.format.ByteCursor;
import dev.shardsort.parquet.format.PageCodec;
import dev.shardsort.parquet.format.PageInfo;
import dev.shardsort.parquet.format.ParquetException;
import dev.shardsort.parquet.schema.ValueType;
import dev.shardsort.support.bytes.ByteSource;
import java.util.zip.CRC32;

/** Reads pages of one file: it checks their checksums, and decompresses them. */
final class PageLoader {
  private final ByteSource file;
  private final PageMemory memory;
  private final CRC32 checksum = new CRC32();
  private byte[] stored = new byte[0];

  PageLoader(ByteSource file, PageMemory memory) {
    this.file = file;
    this.memory = memory;
  }

  PageMemory memory() {
    return memory;
  }

  /** A page's content, from the start of {@code buffer} or of an array in its place. */
  ByteCursor load(PageInfo page, PageCodec codec, byte[] buffer) {
    int size = page.uncompressedBytes();
    if (codec == PageCodec.UNCOMPRESSED || !page.isCompressed()) {
      ParquetException.check(
          size == page.storedBytes(), "a page does not have the size that it claims");
      return new ByteCursor(readStored(page, buffer), 0, size);
    }
    // A page of version 2 starts with its levels, which are never compressed.
    long levelBytes =
        page.kind() == PageInfo.Kind.DATA_V2 ? (long) page.repetitions() + page.definitions() : 0;
    ParquetException.check(
        levelBytes >= 0 && levelBytes <= Math.min(size, page.storedBytes()),
        "a page is smaller than its levels");
    ParquetException.check(
        size <= codec.mostContent(page.storedBytes()),
        "a page does not have the size that it claims");
    stored = readStored(page, stored);
    byte[] content = memory.replace(buffer, size);
    int levels = (int) levelBytes;
    System.arraycopy(stored, 0, content, 0, levels);
    codec.decompress(stored, levels, page.storedBytes() - levels, content, levels, size);
    return new ByteCursor(content, 0, size);
  }

  DictionaryPage loadDictionary(PageInfo page, PageCodec codec, ValueType type) {
    ParquetException.check(
        page.kind() == PageInfo.Kind.DICTIONARY,
        "a page has ids, but its column has no dictionary");
    return new DictionaryPage(load(page, codec, new byte[0]), page, type, memory);
  }

  private byte[] readStored(PageInfo page, byte[] buffer) {
    byte[] bytes = memory.replace(buffer, page.storedBytes());
    file.read(page.start(), bytes, 0, page.storedBytes());
    if (page.checksum() >= 0) {
      checksum.reset();
      checksum.update(bytes, 0, page.storedBytes());
      ParquetException.check(
          checksum.getValue() == page.checksum(), "a page does not have its checksum");
    }
    return bytes;
  }
}
