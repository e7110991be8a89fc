package dev.shardsort.options;

import dev.shardsort.SortException;
import java.util.ArrayList;
import java.util.List;

/**
 * One run of the five steps. Most jobs are one pass. A job that selects records in one order and
 * writes them in another has more, each of which sorts what the one before has kept.
 *
 * @param isFirst whether it reads the input, and so has the user's keys, {@code -u}, {@code
 *     --count} and {@code -m}
 * @param partitions whether its keys start with the folder of {@code --partition-by}
 * @param order what decides where the user's keys do not
 * @param limits whether {@code --limit} applies to it
 */
public record Pass(
    boolean isFirst, boolean isLast, boolean partitions, Order order, boolean limits) {
  public static final Pass SAMPLE = new Pass(true, false, false, Order.SAMPLE, false);

  /** An order of records whose keys are equal. */
  public enum Order {
    /** As they come to this pass. */
    STABLE,
    /** As they stood in the job's input. */
    INPUT,
    SHUFFLED,
    /**
     * None: the pass only takes the sample of {@code --curve}, and the next reads the input again.
     */
    SAMPLE
  }

  /** A job's passes. It refuses combinations of options that have no meaning. */
  public static List<Pass> all(SortOptions options) {
    checkCombination(options);
    boolean shuffles = options.is(Settings.SHUFFLE);
    boolean limits = options.has(Settings.LIMIT);
    boolean partitions = options.has(Settings.PARTITION_BY);
    boolean shufflesLater = shuffles && selectsByKeys(options);
    boolean samplesLater = shufflesLater && limits && !options.has(Settings.PER);
    Order lastOrder =
        options.is(Settings.KEEP_ORDER)
            ? Order.INPUT
            : shufflesLater && !samplesLater ? Order.SHUFFLED : Order.STABLE;
    // Which records are kept does not depend on partitions. How many is known only afterwards, and
    // even parts and row groups need that.
    boolean selects = limits || options.joinsEqualKeys() || options.is(Settings.MERGE);
    boolean rearranges =
        lastOrder != Order.STABLE
            || (selects
                && (options.has(Settings.PART_COUNT)
                    || options.isParquet()
                    || (partitions && !options.is(Settings.COUNT))));
    boolean isOnly = !samplesLater && !rearranges;

    List<Pass> passes = new ArrayList<>(options.has(Settings.CURVE) ? List.of(SAMPLE) : List.of());
    passes.add(
        new Pass(
            true,
            isOnly,
            partitions && (isOnly || options.is(Settings.COUNT)),
            shuffles && !shufflesLater ? Order.SHUFFLED : Order.STABLE,
            limits && !samplesLater));
    if (samplesLater) {
      passes.add(new Pass(false, !rearranges, false, Order.SHUFFLED, true));
    }
    if (rearranges) {
      passes.add(new Pass(false, true, partitions, lastOrder, false));
    }
    return passes;
  }

  /** The order in which a job's output stands, for a check of that. */
  public static Pass ofOutput(SortOptions options) {
    boolean partitions = options.has(Settings.PARTITION_BY);
    return new Pass(
        true, true, partitions, Order.STABLE, options.has(Settings.LIMIT) && !partitions);
  }

  public boolean samples() {
    return order == Order.SAMPLE;
  }

  /**
   * Whether its keys start with the columns of {@code --per}, as a group whose records are counted.
   */
  public boolean limitsGroups(SortOptions options) {
    return isFirst && limits && options.has(Settings.PER);
  }

  private static boolean selectsByKeys(SortOptions options) {
    return options.joinsEqualKeys() || hasOrder(options);
  }

  private static boolean hasOrder(SortOptions options) {
    return options.hasAny(
            List.of(
                Settings.BY, Settings.KEY, Settings.SORT, Settings.KEY_SIZE, Settings.KEY_OFFSET))
        || options.hasAny(Settings.KEY_FLAGS);
  }

  private static void checkCombination(SortOptions options) {
    boolean shuffles = options.is(Settings.SHUFFLE);
    boolean limits = options.has(Settings.LIMIT);
    boolean keepsOrder = options.is(Settings.KEEP_ORDER);
    boolean merges = options.is(Settings.MERGE);
    boolean groups = options.has(Settings.PER);
    boolean partitions = options.has(Settings.PARTITION_BY);
    boolean countsParts = options.has(Settings.PART_COUNT);
    refuseIf(
        options.has(Settings.KEEP) && !limits && !options.is(Settings.UNIQUE),
        "--keep needs -u or --limit");
    refuseIf(
        keepsOrder && !limits && !options.joinsEqualKeys(),
        "--keep-order needs -u, --count or --limit");
    refuseIf(
        shuffles && hasOrder(options) && !options.joinsEqualKeys() && !(groups && limits),
        "--shuffle would undo the order of the keys; they have a use only with -u, --count, or --per and --limit");
    refuseIf(
        shuffles && keepsOrder && !(limits && !(groups && selectsByKeys(options))),
        "--keep-order would undo --shuffle; together they only take a sample with --limit");
    refuseIf(
        options.has(Settings.CURVE) && !options.has(Settings.BY),
        "--curve needs the columns to cluster by, as in --by lon --by lat");
    refuseIf(
        options.has(Settings.CURVE) && (merges || shuffles),
        "--curve cannot be used with -m or --shuffle");
    refuseIf(
        merges && (shuffles || keepsOrder), "-m cannot be used with --shuffle or --keep-order");
    refuseIf(
        countsParts && (partitions || options.has(Settings.PART_SIZE)),
        "--parts cannot be used with --part-size or --partition-by");
    refuseIf(
        (countsParts || partitions) && options.get(Settings.FOOTER).orElse(0) > 0,
        "a --footer belongs in no part of --parts or --partition-by");
    refuseIf(
        partitions && options.is(Settings.COUNT) && (limits || shuffles || keepsOrder || merges),
        "--count with --partition-by cannot have --limit, --shuffle, --keep-order or -m");
    refuseIf(
        (groups || partitions) && options.has(Settings.RECORD_SIZE),
        "binary records have no columns for --per or --partition-by");
  }

  private static void refuseIf(boolean isWrong, String message) {
    if (isWrong) {
      throw SortException.usage(message);
    }
  }
}
