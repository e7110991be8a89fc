package dev.shardsort.record;

import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.record.key.Ordering;

/**
 * Which of the sorted records are written.
 *
 * @param onePerKey only the first of equal keys
 * @param counts each with the number of records that have its key
 * @param limit no more than this many; {@link Long#MAX_VALUE} for all
 */
public record OutputFilter(boolean onePerKey, boolean counts, long limit) {
  /** Every record. */
  public static final OutputFilter ALL = new OutputFilter(false, false, Long.MAX_VALUE);

  static OutputFilter of(SortOptions options) {
    boolean counts = options.is(Settings.COUNT);
    return new OutputFilter(
        counts || options.is(Settings.UNIQUE),
        counts,
        options.get(Settings.LIMIT).orElse(Long.MAX_VALUE));
  }

  /** For a bucket that has this many records before it. */
  public OutputFilter after(long records) {
    return isLimited() ? new OutputFilter(onePerKey, counts, Math.max(0, limit - records)) : this;
  }

  public boolean isLimited() {
    return limit != Long.MAX_VALUE;
  }

  /** Whether every bucket's place in the output is known before it is merged. */
  public boolean keepsSizes() {
    return !onePerKey && !isLimited();
  }

  /**
   * Whether the first N records can be picked as the input is read. They cannot if duplicates have
   * to be counted; then step 1 drops what lies beyond the limit.
   */
  public boolean selectsWhileReading(Ordering ordering) {
    return isLimited() && !counts && !ordering.hasSpelling();
  }
}
