package dev.shardsort.record;

import dev.shardsort.record.key.KeyPrefix;
import dev.shardsort.record.key.Ordering;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * For {@code -u} and {@code --count}: finds the records of a batch whose key an earlier one has,
 * and counts them towards that one. Its table forgets a key rather than search for room, so some
 * duplicates stay; the merge meets those.
 */
final class Duplicates {
  /** What {@link #find} returns for a key that it does not know. */
  static final int NONE = -1;

  /** Half a mebibyte, which stays in cache beside a batch. */
  private static final int MAX_SLOT_BITS = 17;

  /** A slot holds a record's number plus one, below some bits of its key's hash. */
  private static final int NUMBER_BITS = 21;

  private static final int NUMBER_MASK = (1 << NUMBER_BITS) - 1;
  private static final long MULTIPLIER = 0x9e3779b97f4a7c15L;
  private static final VarHandle WORD =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private final RecordBatch batch;
  private final int spellingBytes;
  private final int slotBits;
  private final int[] slots;

  /** Each record's number of duplicates and their bytes, side by side. */
  private final int[] totals;

  /** Records whose spellings differ are not combined, so that the merge can warn of them. */
  Duplicates(RecordBatch batch, Ordering ordering) {
    this.batch = batch;
    this.spellingBytes = ordering.hasSpelling() ? Integer.BYTES : 0;
    this.slotBits =
        Math.min(MAX_SLOT_BITS, Integer.SIZE - Integer.numberOfLeadingZeros(batch.capacity()));
    this.slots = new int[1 << slotBits];
    this.totals = new int[2 * batch.capacity()];
  }

  void clear() {
    Arrays.fill(slots, 0);
  }

  /**
   * The earlier record that has this one's key. If there is none, this one is remembered under the
   * number that it is about to get.
   */
  int find(int record, int newNumber) {
    int from = batch.keyFrom(record);
    int length = batch.keyTo(record) + spellingBytes - from;
    long hash = hash(batch.bytes(), from, length);
    int tag = (int) hash & ~NUMBER_MASK;
    int slot = (int) (hash >>> (Long.SIZE - slotBits));
    int earlier = match(slots[slot], tag, from, length);
    if (earlier == NONE && slots[slot] != 0) {
      slot ^= 1;
      earlier = match(slots[slot], tag, from, length);
    }
    if (earlier == NONE) {
      slots[slot] = tag | (newNumber + 1);
      totals[2 * newNumber] = 0;
      totals[2 * newNumber + 1] = 0;
    }
    return earlier;
  }

  void add(int earlier, int recordBytes) {
    totals[2 * earlier]++;
    totals[2 * earlier + 1] += recordBytes;
  }

  int count(int record) {
    return totals[2 * record];
  }

  int bytes(int record) {
    return totals[2 * record + 1];
  }

  private int match(int entry, int tag, int from, int length) {
    if (entry == 0 || (entry & ~NUMBER_MASK) != tag) {
      return NONE;
    }
    int other = (entry & NUMBER_MASK) - 1;
    int otherFrom = batch.keyFrom(other);
    boolean equal =
        batch.keyTo(other) + spellingBytes - otherFrom == length
            && KeyPrefix.sharedBytes(batch.bytes(), from, batch.bytes(), otherFrom, length)
                == length;
    return equal ? other : NONE;
  }

  private static long hash(byte[] bytes, int from, int length) {
    long hash = length;
    int at = from;
    for (int last = from + length - Long.BYTES; at <= last; at += Long.BYTES) {
      hash = Long.rotateLeft((hash ^ (long) WORD.get(bytes, at)) * MULTIPLIER, Integer.SIZE);
    }
    long rest = (long) WORD.get(bytes, at) & ((1L << ((from + length - at) * Byte.SIZE)) - 1);
    hash = (hash ^ rest) * MULTIPLIER;
    return (hash ^ (hash >>> Integer.SIZE)) * MULTIPLIER;
  }
}
