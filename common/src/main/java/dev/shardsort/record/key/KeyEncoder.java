package dev.shardsort.record.key;

import java.util.List;

/**
 * Turns text into bytes that compare as the text should be ordered. No result is a prefix of
 * another, so keys can be joined, and inverting a key's bytes reverses its order. An instance may
 * keep scratch space, so it serves one thread.
 */
@FunctionalInterface
public interface KeyEncoder {
  /** Appends the key of {@code text} from {@code from} to {@code to}. */
  void encode(byte[] text, int from, int to, KeyBuffer key);

  /** The end of the part of the text that decides the order, for {@code --debug}. */
  default int endOfValue(byte[] text, int from, int to) {
    return to;
  }

  /** The numbers, from 0, of the columns that this encoder has found in at least one row. */
  default List<Integer> foundColumns() {
    return List.of();
  }

  /**
   * For a warning: why two records have the same key, although their {@link Spelling spellings}
   * differ.
   */
  default String describeDuplicate(byte[] kept, byte[] other) {
    return "";
  }
}
