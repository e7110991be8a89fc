package dev.shardsort;

/** Takes the parts of one key. None may be null; for one that is optional, add a boolean first. */
public interface KeyWriter {
  /**
   * Adds a part that is ordered as by {@link Long#compare}.
   *
   * @param part the next part of the key
   * @return this writer
   */
  KeyWriter add(long part);

  /**
   * Adds a part that is ordered as by {@link Double#compare}: -0.0 is before 0.0, and NaN is last.
   *
   * @param part the next part of the key
   * @return this writer
   */
  KeyWriter add(double part);

  /**
   * Adds a part that is ordered as by {@link Boolean#compare}.
   *
   * @param part the next part of the key
   * @return this writer
   */
  KeyWriter add(boolean part);

  /**
   * Adds a part that is ordered as by {@link String#compareTo}.
   *
   * @param part the next part of the key
   * @return this writer
   */
  KeyWriter add(String part);

  /**
   * Adds a part that is ordered as by {@link java.util.Arrays#compare(byte[], byte[])}, for which
   * bytes are signed.
   *
   * @param part the next part of the key
   * @return this writer
   */
  KeyWriter add(byte[] part);

  /**
   * Adds a part that is ordered as by {@link java.util.Arrays#compareUnsigned(byte[], byte[])}.
   *
   * @param part the next part of the key
   * @return this writer
   */
  KeyWriter addUnsigned(byte[] part);

  /**
   * Reverses the order of the next part, and of no other.
   *
   * @return this writer
   */
  KeyWriter descending();
}
