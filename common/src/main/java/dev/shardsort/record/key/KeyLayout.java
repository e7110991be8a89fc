package dev.shardsort.record.key;

import dev.shardsort.options.Pass;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.support.bytes.Hashes;

/**
 * What a pass has in a record's body beside the user's keys. A record's position is its place in
 * the job's input.
 *
 * @param hasGroup whether a key starts with a {@link Groups group}
 * @param carriesPosition whether the position stands before the key, for a later pass
 * @param order unless that is stable, the key ends in the position or in a hash of it
 * @param countsLines whether a position is a number of lines. Files with as many lines are then
 *     shuffled alike.
 */
public record KeyLayout(
    boolean hasGroup, boolean carriesPosition, Pass.Order order, boolean countsLines, long seed) {
  public static final KeyLayout PLAIN = new KeyLayout(false, false, Pass.Order.STABLE, false, 0);

  public static KeyLayout of(SortOptions options, Pass pass) {
    return new KeyLayout(
        pass.partitions() || pass.limitsGroups(options),
        !pass.isLast(),
        pass.order(),
        pass.isFirst() && options.is(Settings.SHUFFLE) && !options.has(Settings.RECORD_SIZE),
        Hashes.mix(options.seed() + Hashes.MULTIPLIER));
  }

  /** Appends what the order needs of a position. No two positions get the same bytes. */
  public void endKey(long position, KeyBuffer key) {
    if (order == Pass.Order.INPUT || order == Pass.Order.SHUFFLED) {
      key.putBytes(
          order == Pass.Order.INPUT ? position : Hashes.mix(Hashes.mix(position + seed) ^ seed),
          Long.BYTES);
    }
  }
}
