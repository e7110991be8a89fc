package dev.shardsort.parquet.read;

/**
 * Some values of a column, as ranges of one padded array. They are valid until the next are read.
 */
final class Values {
  final int[] starts;
  final int[] lengths;
  byte[] bytes = new byte[0];

  Values(int capacity) {
    starts = new int[capacity];
    lengths = new int[capacity];
  }
}
