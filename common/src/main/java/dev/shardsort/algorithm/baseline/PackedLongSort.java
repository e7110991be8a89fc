package dev.shardsort.algorithm.baseline;

import java.util.Arrays;

/**
 * A most-significant-digit radix sort of non-negative longs whose low bits already ascend, as
 * indexes do. Each pass takes its digit from the highest bit in which the range differs, so bits
 * that all values share cost nothing. Recursion is at most {@value #MAX_LEVELS} deep.
 */
public final class PackedLongSort {
  /** Up to this size, insertion sort is faster than a counting pass. */
  private static final int INSERTION_LIMIT = 24;

  /** The counts of the widest digit stay in the first-level cache. */
  private static final int MAX_DIGIT_BITS = 12;

  /** A range above the insertion limit takes a digit of at least five bits. */
  private static final int MAX_LEVELS = Long.SIZE / 5 + 1;

  private final int[][] countsByLevel = new int[MAX_LEVELS][1 << MAX_DIGIT_BITS];
  private long[] scratch = new long[0];

  /** Sorts a range in which the lowest {@code sortedBits} bits ascend. */
  void sort(long[] values, int from, int to, int sortedBits) {
    if (scratch.length < values.length) {
      scratch = new long[values.length];
    }
    if (to - from > INSERTION_LIMIT) {
      partition(values, from, to, sortedBits, 0);
    }
    insertionSort(values, from, to);
  }

  /** Leaves every value within the insertion limit of its place. */
  private void partition(long[] values, int from, int to, int sortedBits, int level) {
    int top = Long.SIZE - Long.numberOfLeadingZeros(differingBits(values, from, to));
    if (top <= sortedBits) {
      return;
    }
    int sizeBits = Integer.SIZE - Integer.numberOfLeadingZeros(to - from);
    int bits = Math.min(Math.min(MAX_DIGIT_BITS, sizeBits), top - sortedBits);
    int[] ends = countsByLevel[level];
    distribute(values, from, to, top - bits, (1 << bits) - 1, ends);
    int start = from;
    for (int digit = 0; digit < 1 << bits; digit++) {
      if (ends[digit] - start > INSERTION_LIMIT) {
        partition(values, start, ends[digit], sortedBits, level + 1);
      }
      start = ends[digit];
    }
  }

  private static long differingBits(long[] values, int from, int to) {
    long first = values[from];
    long bits = 0;
    for (int i = from; i < to; i++) {
      bits |= values[i] ^ first;
    }
    return bits;
  }

  /** One stable counting pass; afterwards {@code ends} says where each digit's values end. */
  private void distribute(long[] values, int from, int to, int shift, int mask, int[] ends) {
    Arrays.fill(ends, 0, mask + 1, 0);
    for (int i = from; i < to; i++) {
      ends[(int) (values[i] >>> shift) & mask]++;
    }
    int start = from;
    for (int digit = 0; digit <= mask; digit++) {
      int count = ends[digit];
      ends[digit] = start;
      start += count;
    }
    for (int i = from; i < to; i++) {
      scratch[ends[(int) (values[i] >>> shift) & mask]++] = values[i];
    }
    System.arraycopy(scratch, from, values, from, to - from);
  }

  /** Sorts any longs; it is quick only if each is near its place. */
  public static void insertionSort(long[] values, int from, int to) {
    for (int i = from + 1; i < to; i++) {
      long value = values[i];
      int hole = i;
      for (; hole > from && values[hole - 1] > value; hole--) {
        values[hole] = values[hole - 1];
      }
      values[hole] = value;
    }
  }
}
