package dev.shardsort.parquet.read;

import dev.shardsort.parquet.format.ByteCursor;
import dev.shardsort.parquet.format.ParquetException;
import dev.shardsort.parquet.format.Words;
import dev.shardsort.parquet.schema.ValueType;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/** Reads the values of one column's pages, in any of Parquet's encodings. */
final class ValueDecoders {
  // The numbers of the encodings in a file.
  static final int PLAIN = 0;
  static final int PLAIN_DICTIONARY = 2;
  static final int RLE = 3;
  static final int BIT_PACKED = 4;
  private static final int DELTA_BINARY_PACKED = 5;
  private static final int DELTA_LENGTH_BYTE_ARRAY = 6;
  private static final int DELTA_BYTE_ARRAY = 7;
  private static final int RLE_DICTIONARY = 8;
  private static final int BYTE_STREAM_SPLIT = 9;
  private static final int ALP = 10;

  /** Values that must be put together are made up to about this size at a time. */
  private static final int SCRATCH_BYTES = 1 << 12;

  private final ValueType type;
  private final PageMemory memory;
  private final Supplier<DictionaryPage> dictionary;
  private byte[] scratch = new byte[0];
  private long[] vector = new long[0];

  /** The last value of DELTA_BYTE_ARRAY. Some old writers refer to it from the next page. */
  private int previousFrom;

  private int previousLength;

  /** Reads the values of one page. */
  @FunctionalInterface
  interface PageDecoder {
    /** Reads at least one value and at most so many, and returns how many. */
    int read(Values values, int count);
  }

  ValueDecoders(ValueType type, PageMemory memory, Supplier<DictionaryPage> dictionary) {
    this.type = type;
    this.memory = memory;
    this.dictionary = dictionary;
  }

  static boolean usesDictionary(int encoding) {
    return encoding == PLAIN_DICTIONARY || encoding == RLE_DICTIONARY;
  }

  /** For the rest of a page, which has a value. */
  PageDecoder of(int encoding, ByteCursor page) {
    int width = type.width();
    boolean isNumber = !type.isBytes() && (width == Integer.BYTES || width == Long.BYTES);
    return switch (encoding) {
      case PLAIN ->
          type.isBoolean() ? plainBooleans(page) : (values, count) -> plain(page, values, count);
      case PLAIN_DICTIONARY, RLE_DICTIONARY -> {
        DictionaryPage entries = dictionary.get();
        int bits = page.nextByte();
        RleDecoder ids = new RleDecoder(page, bits);
        yield (values, count) -> entries.lookUp(ids, values, count);
      }
      case RLE -> {
        checkSuits(type.isBoolean());
        RleDecoder bits = new RleDecoder(page.slice(page.fixed(Integer.BYTES)), 1);
        int[] one = new int[1];
        yield numbers(() -> bits.read(one, 1) & 1);
      }
      case DELTA_BINARY_PACKED -> {
        checkSuits(isNumber);
        yield numbers(new DeltaDecoder(page)::next);
      }
      case ALP -> {
        checkSuits(isNumber);
        yield numbers(new AlpDecoder(page, width, this::vectorOf)::next);
      }
      case DELTA_LENGTH_BYTE_ARRAY -> {
        checkSuits(width == 0);
        DeltaDecoder lengths = DeltaDecoder.passing(page);
        yield (values, count) -> afterLengths(lengths, page, values, count);
      }
      case DELTA_BYTE_ARRAY -> {
        checkSuits(type.isBytes());
        DeltaDecoder prefixes = DeltaDecoder.passing(page);
        DeltaDecoder suffixes = DeltaDecoder.passing(page);
        yield (values, count) -> withPrefixes(prefixes, suffixes, page, values, count);
      }
      case BYTE_STREAM_SPLIT -> {
        checkSuits(width > 0 && !type.isBoolean() && page.remaining() % width == 0);
        ByteCursor firstStream = page.slice(page.remaining() / width);
        int streamBytes = firstStream.remaining();
        yield (values, count) -> joinStreams(firstStream, streamBytes, values, count);
      }
      default ->
          throw new ParquetException(
              "it has the unknown encoding " + encoding + "; write it again with another");
    };
  }

  private long[] vectorOf(int length) {
    if (length > vector.length) {
      memory.take((long) (length - vector.length) * Long.BYTES);
      vector = new long[length];
    }
    return vector;
  }

  private int plain(ByteCursor page, Values values, int count) {
    if (type.width() > 0) {
      return inRow(page.bytes(), page.take((long) count * type.width()), values, count);
    }
    values.bytes = page.bytes();
    for (int i = 0; i < count; i++) {
      long length = page.fixed(Integer.BYTES);
      values.starts[i] = page.take(length);
      values.lengths[i] = (int) length;
    }
    return count;
  }

  private PageDecoder plainBooleans(ByteCursor page) {
    return numbers(
        new LongSupplier() {
          /** The bits of a byte that are left, below a 1 that marks their end. */
          private int bits = 1;

          @Override
          public long getAsLong() {
            int left = bits == 1 ? page.nextByte() | 1 << Byte.SIZE : bits;
            bits = left >>> 1;
            return left & 1;
          }
        });
  }

  private PageDecoder numbers(LongSupplier next) {
    return (values, count) -> {
      int width = type.width();
      scratch = memory.replace(scratch, (long) count * width);
      for (int i = 0; i < count; i++) {
        Words.set(scratch, i * width, next.getAsLong());
      }
      return inRow(scratch, 0, values, count);
    };
  }

  private static int afterLengths(DeltaDecoder lengths, ByteCursor page, Values values, int count) {
    values.bytes = page.bytes();
    for (int i = 0; i < count; i++) {
      values.lengths[i] = (int) lengths.next();
      values.starts[i] = page.take(values.lengths[i]);
    }
    return count;
  }

  private int withPrefixes(
      DeltaDecoder prefixes, DeltaDecoder suffixes, ByteCursor page, Values values, int count) {
    int done = 0;
    for (int at = 0; done < count && at < SCRATCH_BYTES; at += previousLength) {
      int shared = (int) prefixes.next();
      int added = (int) suffixes.next();
      int suffix = page.take(added);
      long length = (long) shared + added;
      ParquetException.check(
          shared >= 0 && shared <= previousLength && (type.width() == 0 || length == type.width()),
          "a value has no valid length");
      scratch = memory.grow(scratch, at + length);
      System.arraycopy(scratch, previousFrom, scratch, at, shared);
      System.arraycopy(page.bytes(), suffix, scratch, at + shared, added);
      previousFrom = at;
      previousLength = (int) length;
      values.starts[done] = at;
      values.lengths[done++] = previousLength;
    }
    values.bytes = scratch;
    return done;
  }

  private int joinStreams(ByteCursor firstStream, int streamBytes, Values values, int wanted) {
    int width = type.width();
    int count = Math.min(wanted, 1 + SCRATCH_BYTES / width);
    int from = firstStream.take(count);
    byte[] page = firstStream.bytes();
    scratch = memory.replace(scratch, (long) count * width);
    for (int stream = 0; stream < width; stream++) {
      for (int i = 0; i < count; i++) {
        scratch[i * width + stream] = page[from + stream * streamBytes + i];
      }
    }
    return inRow(scratch, 0, values, count);
  }

  /** Values of one width that follow each other. */
  private int inRow(byte[] bytes, int from, Values values, int count) {
    int width = type.width();
    int[] starts = values.starts;
    for (int i = 0; i < count; i++) {
      starts[i] = from + i * width;
    }
    values.bytes = bytes;
    return count;
  }

  private static void checkSuits(boolean suits) {
    ParquetException.check(suits, "a page's encoding does not suit its values");
  }
}
