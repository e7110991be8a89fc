package dev.shardsort.record.key;

/**
 * An int that follows a table's key under {@code -u} and {@code --count}, and is no part of it.
 * Rows with equal keys and different spellings are duplicates that the user may not expect.
 *
 * <p>It is a hash of the key's cells as they are written, or of the whole row if a cell is missing.
 */
public final class Spelling {
  private Spelling() {}

  public static int of(long hash, boolean keyIsMissing) {
    return (int) hash << 1 | (keyIsMissing ? 1 : 0);
  }

  public static boolean keyIsMissing(int spelling) {
    return (spelling & 1) != 0;
  }
}
