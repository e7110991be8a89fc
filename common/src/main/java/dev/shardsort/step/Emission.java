package dev.shardsort.step;

import dev.shardsort.Settings;
import dev.shardsort.SortOptions;
import java.util.ArrayList;
import java.util.List;

/**
 * Which of the sorted records are written.
 *
 * @param onePerKey only the first of equal keys
 * @param counts each with the number of records that have its key
 * @param limit no more than this many; {@link Long#MAX_VALUE} for all
 */
public record Emission(boolean onePerKey, boolean counts, long limit) {
  /** Every record. */
  public static final Emission ALL = new Emission(false, false, Long.MAX_VALUE);

  static Emission of(SortOptions options) {
    boolean counts = options.is(Settings.COUNT);
    return new Emission(
        counts || options.is(Settings.UNIQUE),
        counts,
        options.get(Settings.LIMIT).orElse(Long.MAX_VALUE));
  }

  public boolean isLimited() {
    return limit != Long.MAX_VALUE;
  }

  /** Whether every bucket's place in the output is known before it is merged. */
  public boolean keepsSizes() {
    return !onePerKey && !isLimited();
  }

  /**
   * Moves bucket borders so that each merge can decide alone what to write: equal keys go to one
   * bucket, and under a limit, for which the input has been thinned out, all records do.
   */
  <K> List<Tagged<K>> adjust(List<Tagged<K>> splitters) {
    if (isLimited()) {
      return List.of();
    }
    List<Tagged<K>> adjusted = new ArrayList<>();
    for (Tagged<K> splitter : splitters) {
      adjusted.add(onePerKey ? new Tagged<>(splitter.key(), Integer.MAX_VALUE, 0) : splitter);
    }
    return adjusted;
  }
}
