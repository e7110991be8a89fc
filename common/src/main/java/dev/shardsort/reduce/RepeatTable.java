package dev.shardsort.reduce;

import dev.shardsort.record.RecordBatch;
import dev.shardsort.record.key.KeyBuffer;
import dev.shardsort.record.key.KeyPrefix;
import dev.shardsort.record.key.Ordering;
import dev.shardsort.support.bytes.ByteSearch;
import dev.shardsort.support.bytes.Hashes;
import java.util.Arrays;

/**
 * The first record of each key, in the order in which they came, and how many more have had that
 * key.
 */
final class RepeatTable implements CombiningTable {

  /** A slot has two words of a key, and then its entry's number above its number of repeats. */
  private static final int SLOT_WORDS = 3;

  /** A key of up to this size is held in its slot. Of a longer one, the slot has a hash. */
  private static final int INLINE_BYTES = 15;

  private static final int LENGTH_SHIFT = 56;
  private static final int FIRST_SLOTS = 1 << 10;

  /**
   * A slot, its share of the smaller table while that is rehashed, and half an entry's bounds and
   * totals.
   */
  private static final int BYTES_PER_SLOT = SLOT_WORDS * Long.BYTES * 3 / 2 + 2 * Integer.BYTES;

  /** Keeps the repeats' bytes within an int. */
  private static final long MAX_ADDED_BYTES = 1 << 30;

  private final Ordering ordering;
  private final boolean keepsCopies;
  private final int spellingBytes;
  private final long maxBytes;
  private final int maxEntries;
  private final long[] words = new long[2 * BATCH_RECORDS];
  private final KeyBuffer bodies = new KeyBuffer();
  private long[] slots = new long[0];
  private int slotMask;
  private int[] bounds = new int[1];
  private int[] encodedLengths = new int[0];

  /** Each entry's repeats and their bytes, side by side. */
  private int[] totals = new int[0];

  private int entries;
  private long addedBytes;

  /** What fetching the slots has read. Keeping it stops the compiler from dropping the reads. */
  @SuppressWarnings("unused")
  private long fetched;

  /**
   * Records whose spellings differ are no repeats, so that the merge can warn of them. With {@code
   * keepsCopies}, repeats stay records of their own, and are not only counted.
   */
  RepeatTable(Ordering ordering, Combiner.Room room, boolean keepsCopies) {
    this.keepsCopies = keepsCopies;
    this.ordering = ordering;
    this.spellingBytes = ordering.hasSpelling() ? Integer.BYTES : 0;
    this.maxBytes = room.bytes();
    this.maxEntries = Math.min(MAX_ENTRIES, room.records());
  }

  @Override
  public int entries() {
    return entries;
  }

  @Override
  public int misses() {
    return entries;
  }

  @Override
  public double fill() {
    return keepsCopies
        ? 1
        : Math.max(
            (double) entries / maxEntries,
            (2.0 * entries * BYTES_PER_SLOT + 2.0 * bodies.length()) / (double) maxBytes);
  }

  @Override
  public int add(RecordBatch batch, int from, int to) {
    addedBytes += batch.to(to - 1) - batch.bodyFrom(from);
    if ((entries > 0 && addedBytes > MAX_ADDED_BYTES) || (slots.length == 0 && !grow())) {
      return from;
    }
    readKeys(batch, from, to);
    fetchSlots(to - from);
    int record = from;
    while (record < to
        && add(batch, record, words[2 * (record - from)], words[2 * (record - from) + 1])) {
      record++;
    }
    return record;
  }

  /** Each record stands for its repeats. */
  @Override
  public RecordBatch toBatch() {
    for (int slot = 0; slot < slots.length; slot += SLOT_WORDS) {
      if (slots[slot + 1] != 0) {
        int entry = (int) (slots[slot + 2] >>> Integer.SIZE);
        totals[2 * entry] = (int) slots[slot + 2];
        if (ordering.coversRecord()) {
          totals[2 * entry + 1] =
              totals[2 * entry] * (bounds[entry + 1] - bounds[entry] - encodedLengths[entry]);
        }
      }
    }
    return new RecordBatch(
        ordering, bodies.bytes(), bounds, encodedLengths, totals, entries, keepsCopies);
  }

  @Override
  public void clear() {
    if (entries > 0) {
      Arrays.fill(slots, 0);
    }
    bodies.truncate(0);
    entries = 0;
    addedBytes = 0;
  }

  private void readKeys(RecordBatch batch, int from, int to) {
    byte[] bytes = batch.bytes();
    for (int record = from, next = 0; record < to; record++, next += 2) {
      int start = batch.keyFrom(record);
      int length = batch.keyTo(record) + spellingBytes - start;
      if (length <= INLINE_BYTES) {
        // All ones if the key has less than a word. A branch here would often be mispredicted.
        long isShort = ((long) length - Long.BYTES) >> (Long.SIZE - 1);
        long lastBytes = (1L << (Byte.SIZE * length)) - 1;
        words[next] = ByteSearch.word(bytes, start) & (lastBytes | ~isShort);
        words[next + 1] =
            (ByteSearch.word(bytes, start + Long.BYTES) & lastBytes & ~isShort)
                | (length + 1L) << LENGTH_SHIFT;
      } else {
        words[next] = hash(bytes, start, length);
        words[next + 1] = -1L << LENGTH_SHIFT | length;
      }
    }
  }

  private void fetchSlots(int count) {
    long any = 0;
    for (int i = 0; i < count; i++) {
      any |= slots[SLOT_WORDS * home(words[2 * i], words[2 * i + 1]) + 1];
    }
    fetched = any;
  }

  private boolean add(RecordBatch batch, int record, long first, long second) {
    for (int number = home(first, second); ; number = (number + 1) & slotMask) {
      int slot = SLOT_WORDS * number;
      if (slots[slot] == first
          && slots[slot + 1] == second
          && (second > 0
              || hasKey((int) (slots[slot + 2] >>> Integer.SIZE), batch, record, (int) second))) {
        slots[slot + 2]++;
        if (!ordering.coversRecord()) {
          totals[2 * (int) (slots[slot + 2] >>> Integer.SIZE) + 1] +=
              batch.to(record) - batch.recordFrom(record);
        }
        return true;
      }
      if (slots[slot + 1] == 0) {
        return insert(batch, record, first, second);
      }
    }
  }

  private boolean hasKey(int entry, RecordBatch batch, int record, int length) {
    return KeyPrefix.sharedBytes(
            bodies.bytes(),
            bounds[entry] + ordering.skip(),
            batch.bytes(),
            batch.keyFrom(record),
            length)
        == length;
  }

  private boolean insert(RecordBatch batch, int record, long first, long second) {
    int size = batch.to(record) - batch.bodyFrom(record);
    if (!fits(slotMask + 1L, size)
        || entries == maxEntries
        || (entries == encodedLengths.length && !grow())) {
      return false;
    }
    put(first, second, (long) entries << Integer.SIZE);
    bodies.put(batch.bytes(), batch.bodyFrom(record), batch.to(record));
    encodedLengths[entries] = batch.encodedLength(record);
    totals[2 * entries + 1] = 0;
    bounds[++entries] = bodies.length();
    return true;
  }

  private void put(long first, long second, long entry) {
    int number = home(first, second);
    while (slots[SLOT_WORDS * number + 1] != 0) {
      number = (number + 1) & slotMask;
    }
    slots[SLOT_WORDS * number] = first;
    slots[SLOT_WORDS * number + 1] = second;
    slots[SLOT_WORDS * number + 2] = entry;
  }

  /** Doubles the slots, of which at most half are ever taken. */
  private boolean grow() {
    int count = Math.max(FIRST_SLOTS, 2 * (slotMask + 1));
    if (!fits(count, 0)) {
      return false;
    }
    long[] old = slots;
    slots = new long[SLOT_WORDS * count];
    slotMask = count - 1;
    bounds = Arrays.copyOf(bounds, count / 2 + 1);
    encodedLengths = Arrays.copyOf(encodedLengths, count / 2);
    totals = Arrays.copyOf(totals, count);
    for (int slot = 0; slot < old.length; slot += SLOT_WORDS) {
      if (old[slot + 1] != 0) {
        put(old[slot], old[slot + 1], old[slot + 2]);
      }
    }
    return true;
  }

  /** The bodies are held twice while their array grows. */
  private boolean fits(long slotCount, int moreBytes) {
    return slotCount * BYTES_PER_SLOT + 2 * ((long) bodies.length() + moreBytes) <= maxBytes;
  }

  private int home(long first, long second) {
    long mixed =
        (first ^ Long.rotateLeft(second * Hashes.MULTIPLIER, Integer.SIZE)) * Hashes.MULTIPLIER;
    return (int) (((mixed ^ (mixed >>> Integer.SIZE)) * Hashes.MULTIPLIER) >>> Integer.SIZE)
        & slotMask;
  }

  private static long hash(byte[] bytes, int from, int length) {
    long hash = 0;
    int last = from + length - Long.BYTES;
    for (int at = from; at < last; at += Long.BYTES) {
      hash = Long.rotateLeft((hash ^ ByteSearch.word(bytes, at)) * Hashes.MULTIPLIER, Integer.SIZE);
    }
    return hash ^ ByteSearch.word(bytes, last);
  }
}
