package dev.shardsort.algorithm.baseline;

import dev.shardsort.record.RecordBatch;
import dev.shardsort.record.key.KeyPrefix;
import java.util.Arrays;

/**
 * The tuned baseline. It packs one {@link KeyPrefix prefix} of each key above the record's index,
 * sorts those longs, and loads a further prefix only for records that tie.
 *
 * <p>Stable, because the index breaks ties. Needs 16 bytes a record. Tied groups wait on a stack of
 * its own, so long keys cannot overflow the thread's.
 */
final class RadixSort implements BatchSort {
  private static final int INDEX_BITS = Integer.numberOfTrailingZeros(MAX_RECORDS);
  private static final int INDEX_MASK = MAX_RECORDS - 1;

  private static final int EQUAL_KEYS = -1;

  private final PackedLongSort packedSort = new PackedLongSort();
  private long[] packed = new long[0];
  private int[] groups = new int[3 * 64];
  private int groupsEnd;

  @Override
  public void sort(RecordBatch batch, int[] order) {
    int count = batch.count();
    if (packed.length < count) {
      packed = new long[batch.capacity()];
    }
    number(count);
    if (count > 1) {
      push(0, count, 0);
    }
    while (groupsEnd > 0) {
      groupsEnd -= 3;
      sortGroup(batch, groups[groupsEnd], groups[groupsEnd + 1], groups[groupsEnd + 2]);
    }
    unpack(order, count);
  }

  private void number(int count) {
    for (int i = 0; i < count; i++) {
      packed[i] = i;
    }
  }

  private void unpack(int[] order, int count) {
    for (int i = 0; i < count; i++) {
      order[i] = (int) packed[i] & INDEX_MASK;
    }
  }

  /** Sorts records whose keys share their first {@code known} bytes. */
  private void sortGroup(RecordBatch batch, int from, int to, int known) {
    // If the first and last keys have the same prefix, all keys probably share a longer one, which
    // is skipped.
    boolean endsTie = prefix(batch, from, known) == prefix(batch, to - 1, known);
    int depth = endsTie ? sharedDepth(batch, from, to, known) : known;
    if (depth != EQUAL_KEYS) {
      loadPrefixes(batch, from, to, depth);
      packedSort.sort(packed, from, to, INDEX_BITS);
      pushTies(from, to, depth + KeyPrefix.BYTES, batch.prefixMask());
    }
  }

  private long prefix(RecordBatch batch, int index, int depth) {
    int record = (int) packed[index] & INDEX_MASK;
    return KeyPrefix.read(batch.bytes(), batch.keyFrom(record) + depth, batch.keyTo(record));
  }

  private void loadPrefixes(RecordBatch batch, int from, int to, int depth) {
    long mask = batch.prefixMask();
    for (int i = from; i < to; i++) {
      packed[i] = (prefix(batch, i, depth) ^ mask) << INDEX_BITS | (packed[i] & INDEX_MASK);
    }
  }

  /** The depth at which the group's keys first differ, or {@link #EQUAL_KEYS}. */
  private int sharedDepth(RecordBatch batch, int from, int to, int known) {
    byte[] bytes = batch.bytes();
    int first = (int) packed[from] & INDEX_MASK;
    int firstFrom = batch.keyFrom(first) + known;
    int shared = batch.keyTo(first) - firstFrom;
    int longest = shared;
    for (int i = from + 1; i < to && (shared > 0 || longest == 0); i++) {
      int record = (int) packed[i] & INDEX_MASK;
      int keyFrom = batch.keyFrom(record) + known;
      int length = batch.keyTo(record) - keyFrom;
      longest = Math.max(longest, length);
      shared = KeyPrefix.sharedBytes(bytes, firstFrom, bytes, keyFrom, Math.min(shared, length));
    }
    return shared == longest ? EQUAL_KEYS : known + shared;
  }

  private void pushTies(int from, int to, int depth, long mask) {
    for (int start = from, end; start < to; start = end) {
      long prefix = packed[start] >>> INDEX_BITS;
      end = start + 1;
      while (end < to && packed[end] >>> INDEX_BITS == prefix) {
        end++;
      }
      if (end - start > 1 && KeyPrefix.continues(prefix ^ mask)) {
        push(start, end, depth);
      }
    }
  }

  private void push(int from, int to, int depth) {
    if (groupsEnd == groups.length) {
      groups = Arrays.copyOf(groups, 2 * groups.length);
    }
    groups[groupsEnd++] = from;
    groups[groupsEnd++] = to;
    groups[groupsEnd++] = depth;
  }
}
