package dev.shardsort.prefetch;

import static java.util.Objects.requireNonNull;

import dev.shardsort.support.bytes.ByteSource;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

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

  /** Shards of an input, as one source for several threads. Each shard is read by one of them. */
  public static ByteSource ofShards(Prefetcher prefetcher, ByteSource input, long[] boundaries) {
    RangeSequence shards =
        new RangeSequence(
            prefetcher,
            boundaries.length - 1,
            k -> prefetcher.open(input, boundaries[k], boundaries[k + 1]).expect(Long.MAX_VALUE));
    NavigableMap<Long, Integer> byStart = new TreeMap<>();
    IntStream.range(0, shards.count).forEach(k -> byStart.put(boundaries[k], k));
    Map<Integer, PrefetchedRange> begun = new ConcurrentHashMap<>();
    return new ByteSource() {
      @Override
      public long length() {
        return input.length();
      }

      @Override
      public void read(long position, byte[] target, int offset, int length) {
        int shard = requireNonNull(byStart.floorEntry(position)).getValue();
        begun.computeIfAbsent(shard, shards::take).read(position, target, offset, length);
      }

      @Override
      public void discard(long from, long to) {
        input.discard(from, to);
      }
    };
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
