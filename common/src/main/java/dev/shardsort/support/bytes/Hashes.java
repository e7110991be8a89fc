package dev.shardsort.support.bytes;

/** Hashes of numbers. */
public final class Hashes {
  /** 2^64 divided by the golden ratio. */
  public static final long MULTIPLIER = 0x9e3779b97f4a7c15L;

  private Hashes() {}

  /** Spreads every bit over all bits. No two values give the same result. */
  public static long mix(long value) {
    long mixed = (value ^ (value >>> 31)) * MULTIPLIER;
    mixed = (mixed ^ (mixed >>> 29)) * MULTIPLIER;
    return mixed ^ (mixed >>> Integer.SIZE);
  }
}
