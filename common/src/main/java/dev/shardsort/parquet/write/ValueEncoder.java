package dev.shardsort.parquet.write;

import dev.shardsort.parquet.format.PageBuffer;
import dev.shardsort.parquet.format.ValueDictionary;
import dev.shardsort.parquet.format.Words;
import dev.shardsort.parquet.schema.Column;
import java.util.Arrays;

/**
 * The values of a column's page: as ids in a dictionary, until that is full or proves to save
 * nothing, and then plain.
 */
final class ValueEncoder {
  private final Column column;
  private final int width;
  private final int keptBytes;
  private final ValueDictionary dictionary;
  private final PageBuffer plain = new PageBuffer();

  /** Booleans wait here too, until they are packed. */
  private int[] ids = new int[0];

  private int count;
  private boolean usesIds;
  private boolean isJudged;
  private long plainBytes;
  private long categoriesBytes;

  ValueEncoder(Column column, int pageBytes) {
    this.column = column;
    this.width = column.type().width();
    this.keptBytes = 2 * pageBytes;
    this.dictionary = new ValueDictionary(width);
  }

  /**
   * A categorical's dictionary starts with all its categories, since only that keeps their order.
   */
  void startChunk() {
    column.categories().forEach(value -> dictionary.add(Words.padded(value), 0, value.length));
    categoriesBytes = dictionary.memoryBytes();
    usesIds = !column.type().isBoolean();
    isJudged = dictionary.size() > 0;
    plainBytes = 0;
  }

  boolean usesIds() {
    return usesIds;
  }

  ValueDictionary dictionary() {
    return dictionary;
  }

  /** What the dictionary has grown by in this chunk. */
  long dictionaryMemory() {
    return usesIds ? dictionary.memoryBytes() - categoriesBytes : 0;
  }

  long pageMemory() {
    return plain.length() + (long) count * Integer.BYTES;
  }

  void add(ValueBatch batch) {
    if (!usesIds && !column.type().isBoolean()) {
      addPlain(batch);
      return;
    }
    if (ids.length < count + batch.count) {
      ids = Arrays.copyOf(ids, Math.max(count + batch.count, ids.length * 3 / 2));
    }
    if (!usesIds) {
      for (int i = 0; i < batch.count; i++) {
        ids[count + i] = (int) batch.numbers[i];
      }
    } else if (column.type().isShort()) {
      addNumberIds(batch);
    } else {
      addByteIds(batch);
    }
    count += batch.count;
  }

  /** Whether this is the chunk's first page with values, and the dictionary makes it no smaller. */
  boolean dictionaryIsUseless() {
    return usesIds
        && !isJudged
        && count > 0
        && dictionary.plain().length() + (long) count * idWidth() / Byte.SIZE >= plainBytes;
  }

  /** Gives up the dictionary, also for the values of this page. */
  void makePlain() {
    for (int i = 0; i < count; i++) {
      int from = dictionary.start(ids[i]);
      plain.write(dictionary.plain().bytes(), from, dictionary.start(ids[i] + 1) - from);
    }
    count = 0;
    stopIds();
  }

  /** Between two pages. */
  void stopIds() {
    if (usesIds) {
      dictionary.clear(keptBytes);
    }
    usesIds = false;
  }

  /** Writes the page's values, and forgets them. */
  void writeTo(PageBuffer page) {
    if (usesIds) {
      page.put(idWidth());
      RleEncoder.encode(ids, count, idWidth(), page);
    } else if (column.type().isBoolean()) {
      RleEncoder.pack(ids, 0, count, 1, (count + 7) / Byte.SIZE, page);
    } else {
      page.write(plain.bytes(), 0, plain.length());
    }
    isJudged |= count > 0;
    count = 0;
    plain.clear(keptBytes);
    ids = ids.length > keptBytes / Integer.BYTES ? new int[0] : ids;
  }

  private int idWidth() {
    return Words.width(Math.max(1, dictionary.size() - 1));
  }

  private void addNumberIds(ValueBatch batch) {
    dictionary.addAll(batch.numbers, batch.count, ids, count);
    plainBytes += (long) batch.count * width;
  }

  private void addByteIds(ValueBatch batch) {
    for (int i = 0; i < batch.count; i++) {
      ids[count + i] = dictionary.add(batch.bytes, batch.starts[i], batch.lengths[i]);
      plainBytes += batch.lengths[i] + (width == 0 ? Integer.BYTES : 0);
    }
  }

  private void addPlain(ValueBatch batch) {
    if (column.type().isShort()) {
      byte[] bytes = plain.reserve((long) batch.count * width);
      int at = plain.length();
      for (int i = 0; i < batch.count; i++, at += width) {
        Words.set(bytes, at, batch.numbers[i]);
      }
      plain.setLength(at);
      return;
    }
    for (int i = 0; i < batch.count; i++) {
      if (width == 0) {
        plain.putFixed(batch.lengths[i], Integer.BYTES);
      }
      plain.write(batch.bytes, batch.starts[i], batch.lengths[i]);
    }
  }
}
