package dev.shardsort.kernel;

import dev.shardsort.format.RecordFormat;
import dev.shardsort.key.Ordering;

/** Records that lie one after another in a padded array. One instance is filled again and again. */
public final class Batch {
  private final Ordering ordering;
  private final int[] bounds;
  private byte[] bytes = new byte[0];
  private int count;

  public Batch(Ordering ordering, int capacity) {
    this.ordering = ordering;
    this.bounds = new int[capacity + 1];
  }

  /** Takes as many whole records from the range as fit, and returns where the rest begins. */
  public int fill(RecordFormat format, byte[] data, int from, int to) {
    bytes = data;
    count = format.frame(data, from, to, bounds);
    return bounds[count];
  }

  public int capacity() {
    return bounds.length - 1;
  }

  public int count() {
    return count;
  }

  public byte[] bytes() {
    return bytes;
  }

  public int from(int record) {
    return bounds[record];
  }

  public int to(int record) {
    return bounds[record + 1];
  }

  public int keyFrom(int record) {
    return bounds[record] + ordering.skip();
  }

  public int keyTo(int record) {
    return bounds[record + 1] - ordering.trim();
  }

  /** Compares by key and then by position, so that no two records are equal. */
  int compare(int a, int b) {
    int order = ordering.compare(bytes, keyFrom(a), keyTo(a), bytes, keyFrom(b), keyTo(b));
    return order != 0 ? order : a - b;
  }
}
