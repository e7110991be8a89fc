package dev.shardsort.bench.library;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.SplittableRandom;

/** How a benchmark's input is arranged. */
public enum Shape {
  RANDOM,
  SORTED,
  REVERSED,
  FEW_DISTINCT;

  /** Keys of this shape. */
  long[] keys(int count) {
    long[] keys = new SplittableRandom(1).longs(count).toArray();
    if (this == FEW_DISTINCT) {
      long[] few = Arrays.copyOf(keys, 16);
      Arrays.setAll(keys, i -> few[(int) (keys[i] & 15)]);
    } else if (this != RANDOM) {
      long step = Long.MAX_VALUE / count;
      Arrays.setAll(
          keys, i -> step * (this == SORTED ? i : count - 1 - i) + Math.floorMod(keys[i], step));
    }
    return keys;
  }

  /** Records of 32 bytes that start with those keys. */
  byte[] records(int count) {
    ByteBuffer records = ByteBuffer.allocate(count * 32);
    for (long key : keys(count)) {
      records.putLong(key).putLong(key * 31).putLong(key * 37).putLong(key * 41);
    }
    return records.array();
  }
}
