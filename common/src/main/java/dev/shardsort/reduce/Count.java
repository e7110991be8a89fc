package dev.shardsort.reduce;

import dev.shardsort.record.RecordCursor;
import dev.shardsort.record.SortSpec;
import dev.shardsort.record.SortedRecord;
import dev.shardsort.record.format.RecordFormat;
import dev.shardsort.storage.PageStore;
import dev.shardsort.support.bytes.ByteSink;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;

/** {@code --count}: the first record of each key, with the number of records that have it. */
record Count(SortSpec spec) implements Reducer {
  /** More than any format adds to a record for its count. */
  private static final int MAX_COUNT_BYTES = 80;

  @Override
  public Combiner newCombiner(Combiner.Room room) {
    return new TableCombiner(
        new RepeatTable(spec.ordering(), room, /* keepsCopies= */ false),
        (merged, store) ->
            new FoldedDuplicates(merged, spec.ordering(), /* keepsLast= */ false, store));
  }

  @Override
  public RecordCursor reduce(RecordCursor selected, PageStore store) {
    return new Counted(selected, spec, store);
  }

  @Override
  public Scope scope() {
    return Scope.KEY;
  }

  @Override
  public int addedBytes() {
    return MAX_COUNT_BYTES;
  }

  @Override
  public Optional<Joining> joining() {
    return Optional.of(new Joining("--count", "joined"));
  }

  @Override
  public boolean readsDuplicates() {
    return true;
  }

  /** Holds the first record of a key while it counts the others. */
  private static final class Counted implements RecordCursor, SortedRecord {
    private final RecordCursor sorted;
    private final RecordFormat format;
    private final RecordQueue held;
    private final Consumer<ByteSink> heldRecord;
    private boolean atNextKey;
    private long count;

    Counted(RecordCursor sorted, SortSpec spec, PageStore store) {
      this.sorted = sorted;
      this.format = spec.format();
      this.held = new RecordQueue(spec.ordering(), store);
      this.heldRecord = held::writeRecord;
    }

    @Override
    public boolean next() {
      if (atNextKey || sorted.next()) {
        held.add(sorted.record(), /* startsKey= */ true);
        count = 0;
        do {
          count += 1L + sorted.record().duplicates();
          atNextKey = sorted.next();
        } while (atNextKey && !sorted.startsKey());
      }
      return held.advance();
    }

    @Override
    public SortedRecord record() {
      return this;
    }

    @Override
    public boolean startsKey() {
      return true;
    }

    @Override
    public int recordLength() {
      AtomicInteger length = new AtomicInteger();
      writeRecord((bytes, offset, more) -> length.addAndGet(more));
      return length.get();
    }

    @Override
    public void writeRecord(ByteSink out) {
      format.writeCounted(count, heldRecord, out);
    }

    @Override
    public int encodedLength() {
      return held.encodedLength();
    }

    @Override
    public void readEncoded(int from, byte[] target, int length) {
      held.readEncoded(from, target, length);
    }
  }
}
