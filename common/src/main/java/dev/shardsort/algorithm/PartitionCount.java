package dev.shardsort.algorithm;

import dev.shardsort.record.RecordBatch;
import dev.shardsort.record.key.Groups;
import java.util.Arrays;

/** Counts different partitions by hashes of their paths, up to one more than an output may have. */
public final class PartitionCount {
  /** The most partitions of an output. */
  public static final int MAX = 100_000;

  private long[] slots = new long[2];
  private long[] inOrder = new long[1];
  private int count;
  private int taken;

  public boolean isTooMany() {
    return count > MAX;
  }

  public void add(long hash) {
    long filled = hash | 1;
    int slot = slotOf(filled);
    if (slots[slot] == 0 && !isTooMany()) {
      slots[slot] = filled;
      inOrder[count++] = filled;
      if (count == inOrder.length) {
        inOrder = Arrays.copyOf(inOrder, 2 * count);
        slots = new long[4 * count];
        for (int i = 0; i < count; i++) {
          slots[slotOf(inOrder[i])] = inOrder[i];
        }
      }
    }
  }

  /** Adds those of a sorted batch. */
  void addAll(RecordBatch batch, int[] order) {
    for (int i = 0; i < batch.count(); i++) {
      if (i == 0 || !batch.haveSameGroup(order[i - 1], order[i])) {
        add(Groups.hash(batch.bytes(), batch.keyFrom(order[i]), batch.groupTo(order[i])));
      }
    }
  }

  /** The hashes that it has added since the last call. */
  long[] takeNew() {
    long[] added = Arrays.copyOfRange(inOrder, taken, count);
    taken = count;
    return added;
  }

  private int slotOf(long hash) {
    int slot = (int) (hash >>> Integer.SIZE) & (slots.length - 1);
    while (slots[slot] != 0 && slots[slot] != hash) {
      slot = (slot + 1) & (slots.length - 1);
    }
    return slot;
  }
}
