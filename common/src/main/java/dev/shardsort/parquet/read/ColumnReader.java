package dev.shardsort.parquet.read;

import dev.shardsort.parquet.format.ByteCursor;
import dev.shardsort.parquet.format.PageCodec;
import dev.shardsort.parquet.format.PageInfo;
import dev.shardsort.parquet.format.ParquetException;
import dev.shardsort.parquet.format.Words;
import dev.shardsort.parquet.schema.Column;
import dev.shardsort.record.format.BadRecordException;
import dev.shardsort.support.text.Printable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Makes the cells of one column chunk from its pages. It holds one page at a time, and the
 * dictionary.
 */
final class ColumnReader extends Cells {
  /** A short value with its level and its length. */
  private static final int SHORT_CELL_BYTES = Words.SHORT_BYTES + 2;

  private static final int MAX_VARINT_BYTES = 5;

  /** A fill ends early once its cells are this large on average. */
  private static final int LONG_CELL_BYTES = 64;

  /** What it holds for each row of its capacity: levels, values and cells. */
  static final int BYTES_PER_ROW = 5 * Integer.BYTES + 2 * LONG_CELL_BYTES;

  private final Column column;
  private final PageCodec codec;
  private final PageCursor pages;
  private final PageLoader loader;
  private final PageMemory memory;
  private final ValueDecoders decoders;
  private final long firstPlace;

  /** 1 if the file has the field as required, and the table as optional. */
  private final int addedDefinition;

  private final int maxDefinition;
  private final int[] definitions;
  private final int[] repetitions;
  private final Values values;
  private long row;
  private long pagePosition;
  private @Nullable DictionaryPage dictionary;
  private ByteCursor page = new ByteCursor(new byte[0], 0, 0);
  private int encoding;
  private @Nullable RleDecoder definitionLevels;
  private @Nullable RleDecoder repetitionLevels;
  private ValueDecoders.@Nullable PageDecoder decoder;
  private int leftInPage;

  // The levels and the values that have been decoded, and the next of each.
  private int levelCount;
  private int level;
  private int valueCount;
  private int value;

  /** The values that those levels have, and that are still to be decoded. */
  private int undecoded;

  private boolean hasNoNulls;

  /**
   * Most cells are short values in a block without nulls. Those go from the page straight to their
   * rows, from this value on.
   */
  private boolean hasOnlyNumbers;

  private int firstNumber;

  /** {@code firstPlace} is that of the row group's first row. */
  ColumnReader(
      Column column,
      int addedDefinition,
      PageCodec codec,
      PageCursor pages,
      PageLoader loader,
      long firstPlace,
      int capacity) {
    super(capacity);
    this.column = column;
    this.addedDefinition = addedDefinition;
    this.maxDefinition = column.maxDefinition() - addedDefinition;
    this.codec = codec;
    this.pages = pages;
    this.loader = loader;
    this.memory = loader.memory();
    this.firstPlace = firstPlace;
    this.decoders = new ValueDecoders(column.type(), memory, this::dictionary);
    this.definitions = memory.newInts(capacity);
    this.repetitions = memory.newInts(column.isRepeated() ? capacity : 0);
    this.values = new Values(capacity);
    memory.take(3L * capacity * Integer.BYTES);
    Arrays.fill(values.lengths, column.type().width());
    this.row = pages.place().rows();
    this.pagePosition = pages.place().position();
  }

  /** Passes the rows before one of its row group. */
  void skipTo(long first) {
    while (row < first) {
      fill((int) Math.min(first - row, definitions.length));
    }
  }

  @Override
  int fill(int rows) {
    try {
      bytes = memory.replace(bytes, (long) rows * SHORT_CELL_BYTES);
      int filled = column.isRepeated() ? fillRepeated(rows) : fillFlat(rows);
      row += filled;
      return filled;
    } catch (ParquetException e) {
      throw explain(e);
    }
  }

  @Override
  int widestOf(int cells) {
    return hasOnlyNumbers ? 1 + column.type().width() : super.widestOf(cells);
  }

  @Override
  void appendTo(byte[] rows, int[] rowEnds, int cells) {
    if (!hasOnlyNumbers) {
      super.appendTo(rows, rowEnds, cells);
      return;
    }
    int levelBytes = column.maxDefinition() > 0 ? 1 : 0;
    int cellBytes = levelBytes + column.type().width();
    byte definition = (byte) column.maxDefinition();
    int[] starts = values.starts;
    byte[] source = values.bytes;
    int first = firstNumber + next;
    for (int i = 0; i < cells; i++) {
      int at = rowEnds[i];
      rows[at] = definition;
      Words.set(rows, at + levelBytes, Words.get(source, starts[first + i]));
      rowEnds[i] = at + cellBytes;
    }
    next += cells;
  }

  @Override
  void checkEnded() {
    if (level < levelCount || leftInPage > 0 || pages.hasNext()) {
      row--;
      throw explain(ParquetException.damaged("a column has more rows than its row group"));
    }
  }

  private BadRecordException explain(ParquetException cause) {
    return new BadRecordException(
        firstPlace + row,
        "column '"
            + Printable.of(column.name())
            + "', page at byte "
            + pagePosition
            + ": "
            + cause.getMessage());
  }

  /** Takes no more than one block of levels. */
  private int fillFlat(int wanted) {
    ParquetException.check(hasLevel(), "a column has fewer rows than its row group");
    int rows = Math.min(wanted, levelCount - level);
    hasOnlyNumbers = column.type().isShort() && hasNoNulls;
    return hasOnlyNumbers ? passNumbers(rows) : fillAny(rows);
  }

  private int passNumbers(int wanted) {
    if (value == valueCount) {
      decodeValues();
      value = 0;
    }
    int rows = Math.min(wanted, valueCount - value);
    firstNumber = value;
    value += rows;
    level += rows;
    return rows;
  }

  private int fillAny(int wanted) {
    int rows = wanted;
    int levelBytes = column.maxDefinition() > 0 ? 1 : 0;
    int lengthBytes = column.type().width() == 0 ? 1 : 0;
    int[] levels = definitions;
    int[] starts = values.starts;
    int[] lengths = values.lengths;
    byte[] out = bytes;
    int first = level;
    int next = value;
    int at = 0;
    int filled = 0;
    while (filled < rows) {
      int definition = levels[first + filled];
      out[at] = (byte) (definition + addedDefinition);
      at += levelBytes;
      if (definition == maxDefinition) {
        if (next == valueCount) {
          decodeValues();
          next = 0;
        }
        int length = lengths[next];
        if (length <= Words.SHORT_BYTES) {
          out[at] = (byte) length;
          Words.copyShort(values.bytes, starts[next++], out, at + lengthBytes);
          at += lengthBytes + length;
        } else {
          at = putValue(next++, at, (long) (rows - filled) * SHORT_CELL_BYTES);
          out = bytes;
          rows = at > levels.length * LONG_CELL_BYTES ? filled + 1 : rows;
        }
      }
      ends[++filled] = at;
    }
    level += filled;
    value = next;
    return filled;
  }

  private int fillRepeated(int rows) {
    int at = 0;
    int filled = 0;
    while (filled < rows && at <= definitions.length * LONG_CELL_BYTES) {
      ParquetException.check(hasLevel(), "a column has fewer rows than its row group");
      ParquetException.check(repetitions[level] == 0, "a column starts inside a row");
      int nextRepetition;
      do {
        bytes = memory.grow(bytes, at + 2L);
        int definition = definitions[level++];
        bytes[at++] = (byte) (definition + addedDefinition);
        if (definition == maxDefinition) {
          if (value == valueCount) {
            decodeValues();
            value = 0;
          }
          at = putValue(value++, at, 1);
        }
        nextRepetition = hasLevel() ? repetitions[level] : 0;
        bytes[at++] = (byte) nextRepetition;
      } while (nextRepetition != 0);
      ends[++filled] = at;
    }
    return filled;
  }

  /** Writes a value at a position, leaves room for so many bytes after it, and returns its end. */
  private int putValue(int number, int position, long room) {
    int length = values.lengths[number];
    bytes = memory.grow(bytes, room + position + MAX_VARINT_BYTES + length);
    int at = position;
    if (column.type().width() == 0) {
      int rest = length;
      for (; rest >= 0x80; rest >>>= 7) {
        bytes[at++] = (byte) (rest | 0x80);
      }
      bytes[at++] = (byte) rest;
    }
    System.arraycopy(values.bytes, values.starts[number], bytes, at, length);
    return at + length;
  }

  private void decodeValues() {
    // A page without values may have no bytes for them, so its decoder is made only now.
    decoder = decoder != null ? decoder : decoders.of(encoding, page);
    valueCount = decoder.read(values, undecoded);
    undecoded -= valueCount;
  }

  private boolean hasLevel() {
    return level < levelCount || decodeLevels();
  }

  private boolean decodeLevels() {
    while (leftInPage == 0) {
      if (!pages.hasNext()) {
        return false;
      }
      loadPage();
    }
    level = 0;
    levelCount = Math.min(leftInPage, definitions.length);
    leftInPage -= levelCount;
    ParquetException.check(
        (repetitionLevels == null
                || repetitionLevels.read(repetitions, levelCount) <= column.maxRepetition())
            && (definitionLevels == null
                || definitionLevels.read(definitions, levelCount) <= maxDefinition),
        "a level is too high");
    int missing = 0;
    if (definitionLevels != null && !definitionLevels.lastWere(maxDefinition)) {
      for (int i = 0; i < levelCount; i++) {
        missing += (definitions[i] - maxDefinition) >>> (Integer.SIZE - 1);
      }
    }
    hasNoNulls = missing == 0;
    undecoded = levelCount - missing;
    return true;
  }

  private void loadPage() {
    pagePosition = pages.place().position();
    PageInfo info = pages.next();
    if (info.kind() == PageInfo.Kind.DICTIONARY) {
      ParquetException.check(dictionary == null, "a column has two dictionaries");
      dictionary = loader.loadDictionary(info, codec, column.type());
    } else if (info.isData() && info.values() > 0) {
      page = loader.load(info, codec, page.bytes());
      repetitionLevels = levels(info, info.repetitions(), column.maxRepetition());
      definitionLevels = levels(info, info.definitions(), maxDefinition);
      encoding = info.encoding();
      decoder = null;
      leftInPage = info.values();
    }
  }

  /** See {@link PageInfo#repetitions} for {@code form}. */
  private @Nullable RleDecoder levels(PageInfo info, int form, int maxLevel) {
    int width = Words.width(maxLevel);
    if (info.kind() == PageInfo.Kind.DATA_V2) {
      ByteCursor levels = page.slice(form);
      return maxLevel == 0 ? null : new RleDecoder(levels, width);
    }
    if (maxLevel == 0) {
      return null;
    }
    if (form == ValueDecoders.BIT_PACKED) {
      return RleDecoder.ofBitPacked(page, width, info.values());
    }
    ParquetException.check(form == ValueDecoders.RLE, "levels have no valid encoding");
    return new RleDecoder(page.slice(page.fixed(Integer.BYTES)), width);
  }

  /** A reader that has started within its chunk has not passed the dictionary. */
  private DictionaryPage dictionary() {
    dictionary =
        dictionary != null
            ? dictionary
            : loader.loadDictionary(pages.first(), codec, column.type());
    return dictionary;
  }
}
