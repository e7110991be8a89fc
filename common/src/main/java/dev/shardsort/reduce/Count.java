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
    return new Unique(spec.ordering(), /* keepsLast= */ false).newCombiner(room);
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

  /** Folds all records of a key, whatever their spellings and sizes, and writes their number. */
  private static final class Counted extends FoldedDuplicates implements SortedRecord {
    private final RecordFormat format;
    private final Consumer<ByteSink> heldRecord = held::writeRecord;

    Counted(RecordCursor sorted, SortSpec spec, PageStore store) {
      super(sorted, spec.ordering(), /* keepsLast= */ false, store);
      this.format = spec.format();
    }

    @Override
    boolean joins(SortedRecord later) {
      return true;
    }

    @Override
    public SortedRecord record() {
      return this;
    }

    @Override
    public int recordLength() {
      AtomicInteger length = new AtomicInteger();
      writeRecord((bytes, offset, more) -> length.addAndGet(more));
      return length.get();
    }

    @Override
    public void writeRecord(ByteSink out) {
      format.writeCounted(records(), heldRecord, out);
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
