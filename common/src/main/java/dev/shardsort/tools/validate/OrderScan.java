package dev.shardsort.tools.validate;

import dev.shardsort.input.Source;
import dev.shardsort.input.flat.StreamReader;
import dev.shardsort.record.ReadStatistics;
import dev.shardsort.record.RecordBatch;
import dev.shardsort.record.SortSpec;
import dev.shardsort.resources.JobResources;
import dev.shardsort.split.BatchBuffer;
import java.util.HashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads some sources as one file, and compares each record with the one before. */
final class OrderScan {
  private final Visitor visitor;
  private byte @Nullable [] lastKey;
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

  private OrderScan(Visitor visitor) {
    this.visitor = visitor;
  }

  static ReadStatistics run(
      List<Source> sources, SortSpec spec, JobResources resources, Visitor visitor) {
    OrderScan scan = new OrderScan(visitor);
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
      stopped = !visitor.visit(batch, record, order, source, reader);
    }
    if (count > 0) {
      lastKey = batch.copyKey(count - 1);
    }
  }
}
