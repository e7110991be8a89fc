package dev.shardsort.kernel;

import dev.shardsort.key.Columns;
import java.util.Arrays;

/**
 * The tuned baseline. It packs one {@link Columns column} of each key above the record's index,
 * sorts those longs, and loads a further column only for records that tie.
 *
 * <p>Stable, because the index breaks ties. Needs 16 bytes a record. Tied groups wait on a stack of
 * its own, so long keys cannot overflow the thread's.
 */
final class RadixSort implements BatchSort {
  private static final int INDEX_BITS = Integer.numberOfTrailingZeros(MAX_RECORDS);
  private static final int INDEX_MASK = MAX_RECORDS - 1;

  private final PackedSort packedSort = new PackedSort();
  private long[] packed = new long[0];
  private int[] groups = new int[3 * 64];
  private int groupsEnd;

  @Override
  public void sort(Batch batch, int[] order) {
    int count = batch.count();
    if (packed.length < count) {
      packed = new long[batch.capacity()];
    }
    number(count);
    push(0, count, 0);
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

  /** Sorts records whose keys share their first {@code depth} bytes. */
  private void sortGroup(Batch batch, int from, int to, int depth) {
    if (to - from < 2) {
      return;
    }
    if (loadColumns(batch, from, to, depth)) {
      packedSort.sort(packed, from, to, INDEX_BITS);
      pushTies(from, to, depth + Columns.BYTES, batch.columnMask());
    } else if (Columns.continues((packed[from] >>> INDEX_BITS) ^ batch.columnMask())) {
      push(from, to, sharedDepth(batch, from, to, depth + Columns.BYTES));
    }
  }

  /** Returns whether the columns differ at all. */
  private boolean loadColumns(Batch batch, int from, int to, int depth) {
    byte[] bytes = batch.bytes();
    long mask = batch.columnMask();
    long anyBits = 0;
    long allBits = -1;
    for (int i = from; i < to; i++) {
      int record = (int) packed[i] & INDEX_MASK;
      long column = Columns.read(bytes, batch.keyFrom(record) + depth, batch.keyTo(record));
      packed[i] = (column ^ mask) << INDEX_BITS | record;
      anyBits |= column;
      allBits &= column;
    }
    return anyBits != allBits;
  }

  /** The depth at which the group's keys first differ or one of them ends. */
  private int sharedDepth(Batch batch, int from, int to, int depth) {
    byte[] bytes = batch.bytes();
    int firstFrom = batch.keyFrom((int) packed[from] & INDEX_MASK) + depth;
    int shared = Integer.MAX_VALUE;
    for (int i = from; i < to && shared > 0; i++) {
      int record = (int) packed[i] & INDEX_MASK;
      int keyFrom = batch.keyFrom(record) + depth;
      int limit = Math.min(shared, batch.keyTo(record) - keyFrom);
      shared = Columns.sharedBytes(bytes, firstFrom, bytes, keyFrom, limit);
    }
    return depth + shared;
  }

  private void pushTies(int from, int to, int depth, long mask) {
    for (int start = from, end; start < to; start = end) {
      long column = packed[start] >>> INDEX_BITS;
      end = start + 1;
      while (end < to && packed[end] >>> INDEX_BITS == column) {
        end++;
      }
      if (end - start > 1 && Columns.continues(column ^ mask)) {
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
