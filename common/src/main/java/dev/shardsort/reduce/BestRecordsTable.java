package dev.shardsort.reduce;

import dev.shardsort.record.Amount;
import dev.shardsort.record.RecordBatch;
import dev.shardsort.record.format.RecordFormat;
import dev.shardsort.record.key.Groups;
import dev.shardsort.record.key.KeyPrefix;
import dev.shardsort.record.key.Ordering;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * The records of each group that are within a small quota so far. Each group is a list, from the
 * record that would be dropped next to the best.
 *
 * <p>Where the groups are whole keys, the one record of each stands for those that it has replaced.
 */
final class BestRecordsTable implements CombiningTable {
  /** A longer list takes longer to walk than its records to sort. */
  static final int MAX_PER_GROUP = 32;

  // An entry is these ints, and then a body with a few spare bytes.
  private static final int CAPACITY = 0;
  private static final int LENGTH = 4;
  private static final int ENCODED_LENGTH = 8;
  private static final int BETTER = 12;
  private static final int SEQUENCE = 16;
  private static final int DUPLICATES = 20;
  private static final int DUPLICATE_BYTES = 24;
  private static final int HEADER_BYTES = 28;
  private static final int SPARE_BYTES = 8;
  private static final int NONE = -1;

  // A slot has a hash, the length of a list, and its first entry.
  private static final int HASH_SHIFT = 40;
  private static final int COUNT_SHIFT = 32;

  private static final int CACHE_LINE_BYTES = 64;
  private static final int FIRST_SLOTS = 1 << 10;

  /** Keeps the numbers in a header within an int. */
  private static final long MAX_ADDED_BYTES = 1 << 30;

  private static final VarHandle INT =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.nativeOrder());

  private final Quota quota;
  private final Ordering ordering;
  private final boolean byKey;
  private final int maxEntries;
  private final long maxBytes;
  private final int[] hashes = new int[BATCH_RECORDS];
  private final int[] groupLengths = new int[BATCH_RECORDS];
  private long[] slots = new long[FIRST_SLOTS];
  private byte[] bytes = new byte[HEADER_BYTES + RecordFormat.PADDING];
  private int used;
  private int groups;
  private int entries;
  private int added;
  private long addedBytes;
  private long droppedRecords;
  private long droppedBytes;

  /** What fetching has read. Keeping it stops the compiler from dropping the reads. */
  @SuppressWarnings("unused")
  private long fetched;

  BestRecordsTable(Quota quota, Combiner.Room room) {
    this.quota = quota;
    this.ordering = quota.ordering();
    this.byKey = quota.per() == Quota.Per.KEY;
    this.maxEntries = Math.min(MAX_ENTRIES, room.records());
    // The entries are held twice while they grow, and while they are sorted. A fifth is for the
    // slots.
    this.maxBytes = room.bytes() * 2 / 5;
  }

  @Override
  public int add(RecordBatch batch, int from, int to) {
    addedBytes += batch.to(to - 1) - batch.bodyFrom(from);
    if (entries > 0 && addedBytes > MAX_ADDED_BYTES) {
      return from;
    }
    hashGroups(batch, from, to);
    fetch(to - from);
    int record = from;
    while (record < to && hasRoom(batch.to(record) - batch.bodyFrom(record))) {
      add(batch, record, hashes[record - from], groupLengths[record - from]);
      record++;
    }
    return record;
  }

  @Override
  public int entries() {
    return entries;
  }

  @Override
  public int misses() {
    return groups;
  }

  @Override
  public double fill() {
    return Math.max((double) entries / maxEntries, (double) used / (double) maxBytes);
  }

  @Override
  public Amount dropped() {
    return byKey ? Amount.NONE : new Amount(droppedRecords, droppedBytes);
  }

  @Override
  public RecordBatch toBatch() {
    long[] inOrder = new long[entries];
    for (int entry = 0, count = 0; entry < used; entry += HEADER_BYTES + get(entry, CAPACITY)) {
      if (get(entry, LENGTH) > 0) {
        inOrder[count++] = (long) get(entry, SEQUENCE) << Integer.SIZE | entry;
      }
    }
    // Entries with equal keys must be in the input's order.
    if (quota.count() > 1 || ordering.hasSpelling()) {
      Arrays.sort(inOrder);
    }
    byte[] bodies = new byte[used - entries * HEADER_BYTES + RecordFormat.PADDING];
    int[] bounds = new int[entries + 1];
    int[] encodedLengths = new int[entries];
    int[] duplicates = new int[2 * entries];
    for (int i = 0; i < entries; i++) {
      int entry = (int) inOrder[i];
      System.arraycopy(bytes, entry + HEADER_BYTES, bodies, bounds[i], get(entry, LENGTH));
      bounds[i + 1] = bounds[i] + get(entry, LENGTH);
      encodedLengths[i] = get(entry, ENCODED_LENGTH);
      duplicates[2 * i] = get(entry, DUPLICATES);
      duplicates[2 * i + 1] = get(entry, DUPLICATE_BYTES);
    }
    return new RecordBatch(
        ordering, bodies, bounds, encodedLengths, duplicates, entries, /* asCopies= */ false);
  }

  @Override
  public void clear() {
    Arrays.fill(slots, 0);
    used = 0;
    groups = 0;
    entries = 0;
    added = 0;
    addedBytes = 0;
    droppedRecords = 0;
    droppedBytes = 0;
  }

  private void hashGroups(RecordBatch batch, int from, int to) {
    for (int record = from; record < to; record++) {
      int end =
          byKey
              ? batch.keyTo(record) + (ordering.hasSpelling() ? Integer.BYTES : 0)
              : batch.groupTo(record);
      groupLengths[record - from] = end - batch.keyFrom(record);
      hashes[record - from] =
          (int) (Groups.hash(batch.bytes(), batch.keyFrom(record), end) >>> HASH_SHIFT);
    }
  }

  private void fetch(int count) {
    long any = 0;
    for (int i = 0; i < count; i++) {
      any |= slots[hashes[i] & (slots.length - 1)];
    }
    for (int i = 0; i < count; i++) {
      int entry = (int) slots[hashes[i] & (slots.length - 1)];
      any |= bytes[entry] | bytes[Math.min(used, entry + CACHE_LINE_BYTES)];
    }
    fetched = any;
  }

  private void add(RecordBatch batch, int record, int hash, int groupLength) {
    int slot = hash & (slots.length - 1);
    while (slots[slot] != 0
        && !(slots[slot] >>> HASH_SHIFT == hash
            && isOfGroup((int) slots[slot], batch, record, groupLength))) {
      slot = (slot + 1) & (slots.length - 1);
    }
    int count = (int) (slots[slot] >>> COUNT_SHIFT) & 0xff;
    int worst = count == 0 ? NONE : (int) slots[slot];
    int entry;
    if (count < quota.count()) {
      groups += count++ == 0 ? 1 : 0;
      entries++;
      entry = store(batch, record, NONE);
    } else if (isBetter(batch, record, worst)) {
      int replaced = worst;
      worst = get(replaced, BETTER);
      drop(get(replaced, LENGTH) - get(replaced, ENCODED_LENGTH));
      entry = store(batch, record, replaced);
    } else {
      drop(batch.to(record) - batch.recordFrom(record));
      return;
    }
    slots[slot] =
        (long) hash << HASH_SHIFT | (long) count << COUNT_SHIFT | link(entry, worst, batch, record);
  }

  private boolean isOfGroup(int entry, RecordBatch batch, int record, int groupLength) {
    int keyLength = keyLength(entry) + (ordering.hasSpelling() ? Integer.BYTES : 0);
    return (byKey ? keyLength == groupLength : keyLength >= groupLength)
        && KeyPrefix.sharedBytes(
                bytes, keyFrom(entry), batch.bytes(), batch.keyFrom(record), groupLength)
            == groupLength;
  }

  /** The record came later than the entry. */
  private boolean isBetter(RecordBatch batch, int record, int entry) {
    int length = batch.keyTo(record) - batch.keyFrom(record);
    int otherLength = keyLength(entry);
    int shorter = Math.min(length, otherLength);
    int shared =
        byKey
            ? shorter
            : KeyPrefix.sharedBytes(
                batch.bytes(), batch.keyFrom(record), bytes, keyFrom(entry), shorter);
    int order =
        shared == shorter
            ? length - otherLength
            : Byte.compareUnsigned(
                batch.bytes()[batch.keyFrom(record) + shared], bytes[keyFrom(entry) + shared]);
    return quota.keepsLast() == (ordering.descending() ? order <= 0 : order >= 0);
  }

  /** Puts a record's entry into a list, and returns the list's first entry. */
  private int link(int entry, int worst, RecordBatch batch, int record) {
    int before = NONE;
    int after = worst;
    while (after != NONE && isBetter(batch, record, after)) {
      before = after;
      after = get(after, BETTER);
    }
    set(entry, BETTER, after);
    if (before != NONE) {
      set(before, BETTER, entry);
    }
    return before == NONE ? entry : worst;
  }

  /** Copies a record, into the place of the entry that it replaces if it fits there. */
  private int store(RecordBatch batch, int record, int replaced) {
    int length = batch.to(record) - batch.bodyFrom(record);
    boolean inherits = byKey && replaced != NONE;
    int duplicates = inherits ? get(replaced, DUPLICATES) + 1 : 0;
    int duplicateBytes =
        inherits
            ? get(replaced, DUPLICATE_BYTES) + get(replaced, LENGTH) - get(replaced, ENCODED_LENGTH)
            : 0;
    int entry = replaced;
    if (replaced == NONE || get(replaced, CAPACITY) < length) {
      if (replaced != NONE) {
        set(replaced, LENGTH, 0);
      }
      entry = used;
      set(entry, CAPACITY, length + SPARE_BYTES);
      used += HEADER_BYTES + length + SPARE_BYTES;
    }
    set(entry, LENGTH, length);
    set(entry, ENCODED_LENGTH, batch.encodedLength(record));
    set(entry, SEQUENCE, added++);
    set(entry, DUPLICATES, duplicates);
    set(entry, DUPLICATE_BYTES, duplicateBytes);
    System.arraycopy(batch.bytes(), batch.bodyFrom(record), bytes, entry + HEADER_BYTES, length);
    return entry;
  }

  private void drop(int recordBytes) {
    droppedRecords++;
    droppedBytes += recordBytes;
  }

  /** Grows, if it must and may, so that one more entry fits. */
  private boolean hasRoom(int length) {
    long needed = (long) used + HEADER_BYTES + length + SPARE_BYTES + RecordFormat.PADDING;
    if (needed > maxBytes || entries == maxEntries) {
      return false;
    }
    if (needed > bytes.length) {
      bytes = Arrays.copyOf(bytes, (int) Math.min(maxBytes, 4 * needed));
    }
    if (2 * groups >= slots.length) {
      growSlots();
    }
    return true;
  }

  private void growSlots() {
    long[] old = slots;
    slots = new long[2 * old.length];
    for (long taken : old) {
      int slot = (int) (taken >>> HASH_SHIFT) & (slots.length - 1);
      while (taken != 0 && slots[slot] != 0) {
        slot = (slot + 1) & (slots.length - 1);
      }
      slots[slot] |= taken;
    }
  }

  private int keyFrom(int entry) {
    return entry + HEADER_BYTES + ordering.skip();
  }

  private int keyLength(int entry) {
    return ordering.keyLength(get(entry, LENGTH), get(entry, ENCODED_LENGTH));
  }

  private int get(int entry, int field) {
    return (int) INT.get(bytes, entry + field);
  }

  private void set(int entry, int field, int value) {
    INT.set(bytes, entry + field, value);
  }
}
