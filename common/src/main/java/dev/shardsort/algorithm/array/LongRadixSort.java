package dev.shardsort.algorithm.array;

import dev.shardsort.algorithm.baseline.PackedLongSort;
import java.util.Arrays;

/**
 * A radix sort of longs that fit the cache. Two counting passes order the highest 22 bits in which
 * they differ, which leaves random values all but sorted; values that share those bits are sorted
 * again. Recursion is at most seven deep. An instance keeps scratch space, so it serves one thread.
 */
final class LongRadixSort {
  private static final int INSERTION_LIMIT = 40;

  /** With these digits, both tables of counts and the write targets fit the L1 cache. */
  private static final int MAX_DIGIT_BITS = 11;

  private final int[] low = new int[1 << MAX_DIGIT_BITS];
  private final int[] high = new int[1 << MAX_DIGIT_BITS];
  private long[] scratch = new long[0];

  void sort(long[] values, int from, int to) {
    if (to - from <= INSERTION_LIMIT) {
      PackedLongSort.insertionSort(values, from, to);
      return;
    }
    if (ascends(values, from, to)) {
      return;
    }
    long least = values[from];
    long greatest = least;
    for (int i = from; i < to; i++) {
      least = Math.min(least, values[i]);
      greatest = Math.max(greatest, values[i]);
    }
    int rangeBits = Long.SIZE - Long.numberOfLeadingZeros(greatest - least);
    int sizeBits = Integer.SIZE - Integer.numberOfLeadingZeros(to - from);
    int digitBits = Math.min(MAX_DIGIT_BITS, Math.min(sizeBits / 2 + 2, (rangeBits + 1) / 2));
    int shift = Math.max(0, rangeBits - 2 * digitBits);
    distribute(values, from, to, least, shift, digitBits);
    if (shift > 0) {
      sortTies(values, from, to, least, shift);
    }
  }

  private void distribute(long[] values, int from, int to, long least, int shift, int digitBits) {
    if (scratch.length < to - from) {
      scratch = new long[to - from + (to - from) / 4];
    }
    int mask = (1 << digitBits) - 1;
    Arrays.fill(low, 0, mask + 1, 0);
    Arrays.fill(high, 0, mask + 1, 0);
    for (int i = from; i < to; i++) {
      int digits = (int) ((values[i] - least) >>> shift);
      low[digits & mask]++;
      high[digits >>> digitBits]++;
    }
    toStarts(low, mask, 0);
    toStarts(high, mask, from);
    scatter(values, from, to, scratch, low, least, shift, mask);
    scatter(scratch, 0, to - from, values, high, least, shift + digitBits, mask);
  }

  private static void scatter(
      long[] source,
      int from,
      int to,
      long[] target,
      int[] starts,
      long least,
      int shift,
      int mask) {
    for (int i = from; i < to; i++) {
      long value = source[i];
      target[starts[(int) ((value - least) >>> shift) & mask]++] = value;
    }
  }

  private static void toStarts(int[] counts, int lastDigit, int first) {
    int start = first;
    for (int digit = 0; digit <= lastDigit; digit++) {
      int count = counts[digit];
      counts[digit] = start;
      start += count;
    }
  }

  /** Sorts each group of values that share both digits, if one of them is out of order. */
  private void sortTies(long[] values, int from, int to, long least, int shift) {
    for (int i = from + 1; i < to; i++) {
      if (values[i] < values[i - 1]) {
        long digits = (values[i] - least) >>> shift;
        int start = i - 1;
        while (start > from && (values[start - 1] - least) >>> shift == digits) {
          start--;
        }
        while (i + 1 < to && (values[i + 1] - least) >>> shift == digits) {
          i++;
        }
        sort(values, start, i + 1);
      }
    }
  }

  private static boolean ascends(long[] values, int from, int to) {
    int i = from + 1;
    while (i < to && values[i - 1] <= values[i]) {
      i++;
    }
    return i == to;
  }
}
