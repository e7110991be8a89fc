package dev.shardsort.parquet.write;

import dev.shardsort.parquet.schema.ValueType;

/**
 * Some values of one column: as numbers if they are {@link ValueType#isShort short}, and else as
 * ranges of a padded array.
 */
final class ValueBatch {
  static final int CAPACITY = 512;

  final int[] starts = new int[CAPACITY];
  final int[] lengths = new int[CAPACITY];
  final long[] numbers = new long[CAPACITY];
  byte[] bytes = new byte[0];
  int count;
}
