package dev.shardsort.tools.validate;

import dev.shardsort.input.Source;
import dev.shardsort.input.flat.StreamReader;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.record.ReadStatistics;
import dev.shardsort.record.RecordBatch;
import dev.shardsort.record.SortSpec;
import dev.shardsort.record.key.Groups;
import dev.shardsort.resources.JobResources;
import dev.shardsort.split.BatchBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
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
    boolean visit(RecordBatch batch, int record, int order, Source source, StreamReader reader);
  }

  private OrderScan(SortSpec spec, SortOptions options, Visitor visitor) {
    this.limit =
        spec.pass().limitsGroups(options)
            ? options.get(Settings.LIMIT).orElseThrow()
            : Long.MAX_VALUE;
    this.countsKeys = options.joinsEqualKeys();
    this.visitor = visitor;
  }

  static ReadStatistics run(
      List<Source> sources,
      SortSpec spec,
      SortOptions options,
      JobResources resources,
      Visitor visitor) {
    OrderScan scan = new OrderScan(spec, options, visitor);
    BatchBuffer buffer = BatchBuffer.forStreaming(spec.ordering(), resources);
    ReadStatistics read = ReadStatistics.NONE;
    for (int i = 0; i < sources.size() && !scan.stopped; i++) {
      Source source = sources.get(i);
      try (StreamReader reader =
          new StreamReader(
              source, spec, read.records().bytes() + read.skippedBytes(), new HashMap<>())) {
        for (boolean more = true; more && !scan.stopped; ) {
          more = reader.read(buffer, batch -> scan.visit(batch, source, reader));
        }
        read = read.plus(reader.statistics());
      }
    }
    return read;
  }

  private void visit(RecordBatch batch, Source source, StreamReader reader) {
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
  }

  private boolean startsGroup(RecordBatch batch, int record) {
    return record > 0
        ? !batch.haveSameGroup(record - 1, record)
        : lastKey == null || !Arrays.equals(Groups.of(lastKey), Groups.of(batch.copyKey(0)));
  }
}
