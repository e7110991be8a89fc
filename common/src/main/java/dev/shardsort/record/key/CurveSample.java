package dev.shardsort.record.key;

import dev.shardsort.support.bytes.Proportion;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;

/**
 * The sample that gives the columns of {@code --curve} their ranks: of all different combinations
 * of their values, those with the least hashes. It depends neither on the order of the rows nor on
 * who reads them.
 */
public final class CurveSample {
  private static final int SIZE = 1 << 14;

  /**
   * So many of a sampling pass's least keys have the sample. Lines that stay on top may be among
   * them.
   */
  public static final int KEYS = 2 * SIZE;

  /** A key has a mark and the hash before its columns. */
  private static final int FIRST_COLUMN = 1 + Long.BYTES;

  private final NavigableSet<byte[]> least = new TreeSet<>(Arrays::compareUnsigned);

  /** Takes a key of a sampling pass. */
  public void add(byte[] bytes, int from, int to) {
    if (bytes[from] == KeyEncoder.SORTED
        && to - from > FIRST_COLUMN
        && (least.size() < SIZE
            || Arrays.compareUnsigned(bytes, from, to, least.last(), 0, least.last().length) < 0)) {
      least.add(Arrays.copyOfRange(bytes, from, to));
      if (least.size() > SIZE) {
        least.pollLast();
      }
    }
  }

  /** For each column; nothing if there were no rows. */
  public List<List<byte[]>> quantiles() {
    List<List<byte[]>> columns = new ArrayList<>();
    for (byte[] key : least) {
      for (int at = FIRST_COLUMN, column = 0; at < key.length; at += 1 + key[at], column++) {
        if (column == columns.size()) {
          columns.add(new ArrayList<>());
        }
        columns.get(column).add(Arrays.copyOfRange(key, at + 1, at + 1 + key[at]));
      }
    }
    List<List<byte[]>> all = new ArrayList<>();
    for (List<byte[]> keys : columns) {
      keys.sort(Arrays::compareUnsigned);
      List<byte[]> spaced = new ArrayList<>();
      for (int i = 0; i < Quantiles.COUNT; i++) {
        spaced.add(keys.get((int) Proportion.of(keys.size(), 2L * i + 1, 2L * Quantiles.COUNT)));
      }
      all.add(spaced);
    }
    return all;
  }
}
