package dev.shardsort.input;

import static java.util.Objects.requireNonNull;

import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.bytes.Extent;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The stretches of an input that each lie in one worker's own folder, or in none. A split should
 * lie in one.
 */
public final class OwnerRuns {
  /** Fewer bytes that no worker owns, such as an added line end, are not worth a stretch. */
  private static final long MIN_UNOWNED_BYTES = 1 << 20;

  private final NavigableMap<Long, Optional<String>> byStart = new TreeMap<>();

  public OwnerRuns(ByteSource input) {
    byStart.put(0L, Optional.empty());
    long unownedFrom = 0;
    for (long next = 0; next < input.length(); ) {
      Extent extent = input.extentAt(next);
      Optional<String> owner = Optional.ofNullable(extent.place().owner());
      if (!owner.equals(requireNonNull(byStart.lastEntry()).getValue())
          && (owner.isPresent() || extent.end() - unownedFrom >= MIN_UNOWNED_BYTES)) {
        byStart.put(owner.isPresent() ? next : unownedFrom, owner);
      }
      next = extent.end();
      unownedFrom = owner.isPresent() ? next : unownedFrom;
    }
  }

  public @Nullable String ownerAt(long position) {
    return requireNonNull(byStart.floorEntry(position)).getValue().orElse(null);
  }

  /** Where stretches start between two positions. */
  public SortedSet<Long> bordersWithin(long from, long to) {
    return byStart.subMap(from, false, to, false).navigableKeySet();
  }
}
