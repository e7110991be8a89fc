package dev.shardsort.record.key;

import java.util.List;

/**
 * Turns text into bytes that compare as the text should be ordered. No result is a prefix of
 * another, so keys can be joined, and inverting a key's bytes reverses its order. An instance may
 * keep scratch space, so it serves one thread.
 */
@FunctionalInterface
public interface KeyEncoder {
  /** A first byte for a record's key that leaves room for records on top and at the bottom. */
  int SORTED = 1;

  /** Appends the key of {@code text} from {@code from} to {@code to}. */
  void encode(byte[] text, int from, int to, KeyBuffer key);

  /** Appends the key of a whole record, which has this place in the job's input. */
  default void encode(byte[] record, int from, int to, long place, KeyBuffer key) {
    encode(record, from, to, key);
  }

  /**
   * Frames the next records, if that spares it a scan of its own. Returns how many, which may be
   * none.
   */
  default int frame(byte[] bytes, int from, int to, int[] bounds) {
    return 0;
  }

  /** Says that the next record is the first of a split. */
  default void startSplit() {}

  /** For each column of the key, what its cells have shown since the last call; or nothing. */
  default List<ColumnEvidence> takeEvidence() {
    return List.of();
  }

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
