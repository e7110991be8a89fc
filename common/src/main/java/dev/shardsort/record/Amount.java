package dev.shardsort.record;

/** A number of records, and their size. */
public record Amount(long records, long bytes) {
  public static final Amount NONE = new Amount(0, 0);

  public Amount plus(Amount more) {
    return new Amount(records + more.records, bytes + more.bytes);
  }

  public Amount minus(Amount less) {
    return new Amount(records - less.records, bytes - less.bytes);
  }
}
