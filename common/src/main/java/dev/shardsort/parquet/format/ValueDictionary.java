package dev.shardsort.parquet.format;

import dev.shardsort.record.key.Groups;
import dev.shardsort.support.bytes.Hashes;
import java.util.Arrays;

/**
 * Numbers different values in the order in which they come, and keeps them as a page of plain
 * values has them.
 */
public final class ValueDictionary {
  /** With fewer, a second probe would be so common that it costs more than the memory does. */
  private static final int SLOTS_PER_ENTRY = 4;

  /** An entry's key, its start and its slots, when there is room for twice as many. */
  private static final int BYTES_PER_ENTRY =
      2 * (Long.BYTES + (1 + SLOTS_PER_ENTRY) * Integer.BYTES);

  private static final int FIRST_ENTRIES = 8;

  /** Arrays that are this many times too large take longer to clear than to grow again. */
  private static final int SPARSE = 16;

  private static final int LENGTH_SHIFT = 56;

  private final int width;
  private final PageBuffer plain = new PageBuffer();

  /** One more than an id; 0 in a free slot. */
  private int[] slots = new int[SLOTS_PER_ENTRY * FIRST_ENTRIES];

  /** By id: a short value itself, or a hash of a longer one. */
  private long[] keys = new long[FIRST_ENTRIES];

  private int[] starts = new int[FIRST_ENTRIES + 1];
  private int size;

  /** For values of one width, or with 0 of any. */
  public ValueDictionary(int width) {
    this.width = width;
  }

  public int size() {
    return size;
  }

  public PageBuffer plain() {
    return plain;
  }

  public long memoryBytes() {
    return plain.length() + (long) size * BYTES_PER_ENTRY;
  }

  /**
   * Writes the ids of values that have one width of up to eight bytes, from an index on. New ones
   * are added.
   */
  public void addAll(long[] values, int count, int[] ids, int first) {
    int[] table = slots;
    long[] known = keys;
    int shift = Long.numberOfLeadingZeros(table.length) + 1;
    for (int i = 0; i < count; i++) {
      long value = values[i];
      int id = table[(int) ((value * Hashes.MULTIPLIER) >>> shift)] - 1;
      if (id < 0 || known[id] != value) {
        id = add(value);
        table = slots;
        known = keys;
        shift = Long.numberOfLeadingZeros(table.length) + 1;
      }
      ids[first + i] = id;
    }
  }

  private int add(long value) {
    int mask = slots.length - 1;
    int slot = home(value);
    for (int id; (id = slots[slot]) != 0; slot = (slot + 1) & mask) {
      if (keys[id - 1] == value) {
        return id - 1;
      }
    }
    plain.putFixed(value, width);
    return insert(slot, value);
  }

  /** The id of any other value, in a padded array. A new one is added. */
  public int add(byte[] bytes, int from, int length) {
    long key = keyOf(bytes, from, length);
    int slot = slotOf(key, bytes, from, length);
    if (slots[slot] != 0) {
      return slots[slot] - 1;
    }
    if (width == 0) {
      plain.putFixed(length, Integer.BYTES);
    }
    plain.write(bytes, from, length);
    return insert(slot, key);
  }

  /** The id of a value, or -1. */
  public int find(byte[] bytes, int from, int length) {
    return slots[slotOf(keyOf(bytes, from, length), bytes, from, length)] - 1;
  }

  /** Where an entry starts among the plain values, with its length if that is stored. */
  public int start(int id) {
    return starts[id];
  }

  /** Empties it. Arrays of up to this size together are kept, which saves growing them again. */
  public void clear(int keptBytes) {
    if ((long) keys.length * BYTES_PER_ENTRY / 2 > keptBytes || size < keys.length / SPARSE) {
      slots = new int[SLOTS_PER_ENTRY * FIRST_ENTRIES];
      keys = new long[FIRST_ENTRIES];
      starts = new int[FIRST_ENTRIES + 1];
    }
    Arrays.fill(slots, 0);
    plain.clear(keptBytes);
    size = 0;
  }

  private int slotOf(long key, byte[] bytes, int from, int length) {
    int mask = slots.length - 1;
    int slot = home(key);
    for (int id; (id = slots[slot]) != 0; slot = (slot + 1) & mask) {
      if (keys[id - 1] == key
          && (length < Long.BYTES
              || Arrays.equals(
                  bytes,
                  from,
                  from + length,
                  plain.bytes(),
                  starts[id - 1] + (width == 0 ? Integer.BYTES : 0),
                  starts[id]))) {
        break;
      }
    }
    return slot;
  }

  private int insert(int slot, long key) {
    keys[size] = key;
    slots[slot] = ++size;
    starts[size] = plain.length();
    if (size == keys.length) {
      grow();
    }
    return size - 1;
  }

  private void grow() {
    keys = Arrays.copyOf(keys, 2 * size);
    starts = Arrays.copyOf(starts, 2 * size + 1);
    slots = new int[SLOTS_PER_ENTRY * keys.length];
    for (int id = 0; id < size; id++) {
      int slot = home(keys[id]);
      while (slots[slot] != 0) {
        slot = (slot + 1) & (slots.length - 1);
      }
      slots[slot] = id + 1;
    }
  }

  private static long keyOf(byte[] bytes, int from, int length) {
    return length < Long.BYTES
        ? (Words.get(bytes, from) & ((1L << (Byte.SIZE * length)) - 1))
            | ((long) length << LENGTH_SHIFT)
        : Groups.hash(bytes, from, from + length) | Long.MIN_VALUE;
  }

  private int home(long key) {
    return (int) ((key * Hashes.MULTIPLIER) >>> (Long.numberOfLeadingZeros(slots.length) + 1));
  }
}
