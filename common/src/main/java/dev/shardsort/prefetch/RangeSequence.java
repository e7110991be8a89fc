package dev.shardsort.prefetch;

import java.util.HashMap;
import java.util.Map;
import java.util.function.IntFunction;

/**
 * Ranges that are begun about in order, such as shards or files. Taking one starts fetching the
 * next.
 */
public final class RangeSequence {
  private static final int MAX_AHEAD = 32;

  private final Prefetcher prefetcher;
  private final int count;
  private final IntFunction<PrefetchedRange> opener;
  private final Map<Integer, PrefetchedRange> ahead = new HashMap<>();
  private int next;

  /** {@code opener} should say what to {@link PrefetchedRange#expect}. */
  public RangeSequence(Prefetcher prefetcher, int count, IntFunction<PrefetchedRange> opener) {
    this.prefetcher = prefetcher;
    this.count = count;
    this.opener = opener;
  }

  /** The caller reads the range to its end, or closes it. */
  public synchronized PrefetchedRange take(int index) {
    PrefetchedRange begun = ahead.remove(index);
    PrefetchedRange range = begun != null ? begun : opener.apply(index);
    for (next = Math.max(next, index + 1);
        next < count && ahead.size() < MAX_AHEAD && prefetcher.hasRoomForLaterReader();
        next++) {
      ahead.put(next, opener.apply(next));
    }
    return range;
  }
}
