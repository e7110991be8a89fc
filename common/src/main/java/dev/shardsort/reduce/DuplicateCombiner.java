package dev.shardsort.reduce;

import dev.shardsort.record.Amount;
import dev.shardsort.record.RecordBatch;
import dev.shardsort.record.RecordCursor;
import dev.shardsort.record.key.KeyPrefix;
import dev.shardsort.record.key.Ordering;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.function.Predicate;

/**
 * Finds the records of a batch whose key an earlier one has, and counts them towards that one. Its
 * table forgets a key rather than search for room, so some duplicates stay; the merge meets those.
 */
final class DuplicateCombiner implements Combiner {
  private static final int UNKNOWN = -1;

  /** Half a mebibyte, which stays in cache beside a batch. */
  private static final int MAX_SLOT_BITS = 17;

  /** A slot holds a record's number plus one, below some bits of its key's hash. */
  private static final int NUMBER_BITS = 21;

  private static final int NUMBER_MASK = (1 << NUMBER_BITS) - 1;
  private static final long MULTIPLIER = 0x9e3779b97f4a7c15L;
  private static final VarHandle WORD =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private final int spellingBytes;
  private final boolean needsDuplicates;
  private int slotBits;
  private int[] slots = new int[0];

  /** Each record's number of duplicates and their bytes, side by side. */
  private int[] totals = new int[0];

  /**
   * Records whose spellings differ are not combined, so that the merge can warn of them.
   *
   * @param needsDuplicates whether step 5 counts or compares them
   */
  DuplicateCombiner(Ordering ordering, boolean needsDuplicates) {
    this.spellingBytes = ordering.hasSpelling() ? Integer.BYTES : 0;
    this.needsDuplicates = needsDuplicates;
  }

  @Override
  public Amount combine(RecordBatch batch) {
    clearFor(batch.count());
    int kept = 0;
    for (int record = 0; record < batch.count(); record++) {
      kept = combine(batch, record, kept);
    }
    batch.truncate(kept);
    batch.setDuplicates(totals);
    return Amount.NONE;
  }

  @Override
  public Predicate<RecordCursor> newFilter() {
    return entry -> needsDuplicates || entry.startsGroup();
  }

  private void clearFor(int records) {
    slotBits =
        Math.min(MAX_SLOT_BITS, Integer.SIZE - Integer.numberOfLeadingZeros(records + 1) + 1);
    if (slots.length < 1 << slotBits) {
      slots = new int[1 << slotBits];
    }
    if (totals.length < 2 * records) {
      totals = new int[2 * (records + records / 16)];
    }
    Arrays.fill(slots, 0, 1 << slotBits, 0);
  }

  /** Returns the new number of records kept. */
  private int combine(RecordBatch batch, int record, int kept) {
    int from = batch.keyFrom(record);
    int length = batch.keyTo(record) + spellingBytes - from;
    long hash = hash(batch.bytes(), from, length);
    int tag = (int) hash & ~NUMBER_MASK;
    int slot = (int) (hash >>> (Long.SIZE - slotBits));
    int earlier = match(batch, slots[slot], tag, from, length);
    if (earlier == UNKNOWN && slots[slot] != 0) {
      slot ^= 1;
      earlier = match(batch, slots[slot], tag, from, length);
    }
    if (earlier != UNKNOWN) {
      totals[2 * earlier]++;
      totals[2 * earlier + 1] += batch.to(record) - batch.recordFrom(record);
      return kept;
    }
    slots[slot] = tag | (kept + 1);
    totals[2 * kept] = 0;
    totals[2 * kept + 1] = 0;
    batch.move(record, kept);
    return kept + 1;
  }

  private int match(RecordBatch batch, int entry, int tag, int from, int length) {
    if (entry == 0 || (entry & ~NUMBER_MASK) != tag) {
      return UNKNOWN;
    }
    int other = (entry & NUMBER_MASK) - 1;
    int otherFrom = batch.keyFrom(other);
    boolean equal =
        batch.keyTo(other) + spellingBytes - otherFrom == length
            && KeyPrefix.sharedBytes(batch.bytes(), from, batch.bytes(), otherFrom, length)
                == length;
    return equal ? other : UNKNOWN;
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
