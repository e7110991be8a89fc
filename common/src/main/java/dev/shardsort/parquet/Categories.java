package dev.shardsort.parquet;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The values of a categorical column in their order, which a file has only in its dictionaries. */
final class Categories {
  /**
   * Every row group of the output repeats them. Beyond this, those without an order are left to the
   * rows that have them.
   */
  private static final int MAX_UNORDERED_BYTES = 1 << 16;

  private static final int MAX_ORDERED_BYTES = 1 << 20;

  private final boolean isOrdered;
  private List<String> values = new ArrayList<>();
  private boolean isTooLarge;
  private boolean hasConflict;

  Categories(boolean isOrdered) {
    this.isOrdered = isOrdered;
  }

  boolean isOrdered() {
    return isOrdered;
  }

  /** The most that a further dictionary may have. */
  int maxBytes() {
    return isTooLarge ? -1 : isOrdered ? MAX_ORDERED_BYTES : MAX_UNORDERED_BYTES;
  }

  /** Takes a row group's dictionary; empty if that is too large. */
  void add(Optional<List<byte[]>> dictionary) {
    isTooLarge |= dictionary.isEmpty();
    merge(
        dictionary.orElse(List.of()).stream()
            .map(value -> new String(value, ISO_8859_1))
            .distinct()
            .toList());
  }

  /** Takes those of a later file. */
  void add(Categories later) {
    isTooLarge |= later.isTooLarge;
    hasConflict |= later.hasConflict;
    merge(later.values);
  }

  List<byte[]> values() {
    return values.stream().map(value -> value.getBytes(ISO_8859_1)).toList();
  }

  /** What could not be kept of an order. */
  Optional<String> doubt() {
    if (isOrdered && isTooLarge) {
      return Optional.of(
          "has more than "
              + MAX_ORDERED_BYTES
              + " bytes of categories, so their order is not kept");
    }
    return Optional.of(
            "has its categories in different orders in different row groups; the first order is kept")
        .filter(any -> isOrdered && hasConflict);
  }

  /** A new value goes before the next known one of its dictionary, or else to the end. */
  private void merge(List<String> more) {
    Set<String> known = new HashSet<>(values);
    Map<String, List<String>> before = new LinkedHashMap<>();
    List<String> added = new ArrayList<>();
    for (String value : more) {
      if (!known.contains(value)) {
        added.add(value);
      } else if (isOrdered) {
        before.put(value, added);
        added = new ArrayList<>();
      }
    }
    hasConflict |=
        !values.stream().filter(before::containsKey).toList().equals(List.copyOf(before.keySet()));
    List<String> merged = new ArrayList<>();
    for (String value : values) {
      merged.addAll(before.getOrDefault(value, List.of()));
      merged.add(value);
    }
    merged.addAll(added);
    isTooLarge |=
        merged.stream().mapToLong(value -> value.length() + Integer.BYTES).sum() > maxBytes();
    values = isTooLarge ? List.of() : merged;
  }
}
