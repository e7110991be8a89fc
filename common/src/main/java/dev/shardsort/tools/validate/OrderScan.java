package dev.shardsort.tools.validate;

import dev.shardsort.input.OpenInput;
import dev.shardsort.input.Source;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.record.ReadStatistics;
import dev.shardsort.record.RecordBatch;
import dev.shardsort.record.SortSpec;
import dev.shardsort.record.key.Groups;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Reads some sources as one file, and compares each record with the one before. */
final class OrderScan {
  /** The order of a record that is in its place, but one more than its group may have. */
  static final int SURPLUS = Integer.MIN_VALUE;

  private final Visitor visitor;
  private final long limit;
  private final boolean countsKeys;
  private byte @Nullable [] lastKey;
  private long inGroup;
  private boolean stopped;

  /** Is shown each record. */
  @FunctionalInterface
  interface Visitor {
    /**
     * {@code order} is negative if the record is less than the one before. Returns whether to go
     * on.
     */
    boolean visit(
        RecordBatch batch, int record, int order, Source source, OpenInput.NumberedReader reader);
  }

  private OrderScan(SortSpec spec, SortOptions options, Visitor visitor) {
    this.limit =
        spec.pass().limitsGroups(options)
            ? options.get(Settings.LIMIT).orElseThrow()
            : Long.MAX_VALUE;
    this.countsKeys = options.joinsEqualKeys();
    this.visitor = visitor;
  }

  /** Reads the sources from one number to another. */
  static ReadStatistics run(CheckedInput input, int from, int to, Visitor visitor) {
    return input.read(from, to, new OrderScan(input.spec(), input.options(), visitor)::visit);
  }

  private boolean visit(RecordBatch batch, Source source, OpenInput.NumberedReader reader) {
    int count = batch.count();
    for (int record = 0; record < count && !stopped; record++) {
      int order = batch.compareWithPrevious(record, lastKey);
      if (limit < Long.MAX_VALUE) {
        inGroup = startsGroup(batch, record) ? 1 : inGroup + (countsKeys && order == 0 ? 0 : 1);
        order = order >= 0 && inGroup > limit ? SURPLUS : order;
      }
      stopped = !visitor.visit(batch, record, order, source, reader);
    }
    if (count > 0) {
      lastKey = batch.copyKey(count - 1);
    }
    return !stopped;
  }

  private boolean startsGroup(RecordBatch batch, int record) {
    return record > 0
        ? !batch.haveSameGroup(record - 1, record)
        : lastKey == null || !Arrays.equals(Groups.of(lastKey), Groups.of(batch.copyKey(0)));
  }
}
