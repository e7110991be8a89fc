package dev.shardsort.support.bytes;

/** Divides a total into even parts. */
public final class Proportion {
  private Proportion() {}

  /** The share {@code part / parts} of a total, rounded down, without overflow. */
  public static long of(long total, long part, long parts) {
    return total / parts * part + total % parts * part / parts;
  }
}
