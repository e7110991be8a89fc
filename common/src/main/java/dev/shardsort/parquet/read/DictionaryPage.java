package dev.shardsort.parquet.read;

import dev.shardsort.parquet.format.ByteCursor;
import dev.shardsort.parquet.format.PageInfo;
import dev.shardsort.parquet.format.ParquetException;
import dev.shardsort.parquet.format.Words;
import dev.shardsort.parquet.schema.ValueType;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The values that a column chunk's ids stand for. */
final class DictionaryPage {
  private final byte[] bytes;
  private final int size;
  private final int width;

  /** For values of varying width: where each one's length stands, and where the last ends. */
  private final int[] starts;

  DictionaryPage(ByteCursor page, PageInfo info, ValueType type, PageMemory memory) {
    ParquetException.check(
        info.encoding() == ValueDecoders.PLAIN || info.encoding() == ValueDecoders.PLAIN_DICTIONARY,
        "a dictionary has no valid encoding");
    this.size = info.values();
    this.width = type.width();
    ParquetException.check(
        (type.isBoolean()
                ? (size + 7L) / Byte.SIZE
                : (long) size * (width == 0 ? Integer.BYTES : width))
            <= page.remaining(),
        "a dictionary has fewer values than it claims");
    this.bytes = type.isBoolean() ? unpackBooleans(page, memory) : page.bytes();
    this.starts = width == 0 ? memory.newInts(size + 1) : new int[0];
    for (int id = 1; id < starts.length; id++) {
      page.take(page.fixed(Integer.BYTES));
      starts[id] = page.position();
    }
  }

  /** Reads so many ids, and gives their values. */
  int lookUp(RleDecoder ids, Values values, int count) {
    int[] found = values.starts;
    ParquetException.check(ids.read(found, count) < size, "an id is not in the dictionary");
    values.bytes = bytes;
    if (width > 0) {
      for (int i = 0; i < count; i++) {
        found[i] *= width;
      }
    } else {
      for (int i = 0; i < count; i++) {
        int id = found[i];
        found[i] = starts[id] + Integer.BYTES;
        values.lengths[i] = starts[id + 1] - found[i];
      }
    }
    return count;
  }

  /** Its values, which are of varying width. */
  List<byte[]> all() {
    return IntStream.range(0, size)
        .mapToObj(id -> Arrays.copyOfRange(bytes, starts[id] + Integer.BYTES, starts[id + 1]))
        .toList();
  }

  private byte[] unpackBooleans(ByteCursor page, PageMemory memory) {
    byte[] values = memory.replace(new byte[0], size);
    for (int id = 0; id < size; id++) {
      values[id] = (byte) Words.bits(page.bytes(), 0, id, 1);
    }
    return values;
  }
}
