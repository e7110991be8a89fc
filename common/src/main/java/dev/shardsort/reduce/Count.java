package dev.shardsort.reduce;

import dev.shardsort.record.RecordCursor;
import dev.shardsort.record.SortSpec;
import dev.shardsort.record.SortedRecord;
import dev.shardsort.record.format.RecordFormat;
import dev.shardsort.record.key.KeyBuffer;
import dev.shardsort.storage.PageStore;
import dev.shardsort.storage.Tape;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.bytes.ByteWriter;
import dev.shardsort.support.concurrent.Cancellation;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;

/** {@code --count}: the first record of each group, with the number of records in the group. */
record Count(SortSpec spec) implements Reducer {
  /** More than any format adds to a record for its count. */
  private static final int MAX_COUNT_BYTES = 80;

  @Override
  public Combiner newCombiner(Combiner.Room room) {
    return new DuplicateCombiner(spec.ordering(), DuplicateCombiner.Kept.COUNT, room);
  }

  @Override
  public RecordCursor reduce(RecordCursor sorted, long recordsBefore, PageStore store) {
    return new Counted(sorted, spec.format(), store);
  }

  @Override
  public Scope scope() {
    return Scope.GROUP;
  }

  @Override
  public int addedBytes() {
    return MAX_COUNT_BYTES;
  }

  @Override
  public Optional<Joining> joining() {
    return Optional.of(new Joining("--count", "joined"));
  }

  /** Holds the first record of a group while it counts the others. */
  private static final class Counted implements RecordCursor, SortedRecord {
    private final RecordCursor sorted;
    private final RecordFormat format;
    private final PageStore store;
    private final KeyBuffer shortRecord = new KeyBuffer();
    private ByteSource held = ByteSource.of(new byte[0]);
    private boolean atNextGroup;
    private long count;

    Counted(RecordCursor sorted, RecordFormat format, PageStore store) {
      this.sorted = sorted;
      this.format = format;
      this.store = store;
    }

    @Override
    public boolean next() {
      held.discard(0, held.length());
      if (!atNextGroup && !sorted.next()) {
        return false;
      }
      held = copy(sorted.record());
      count = 0;
      do {
        count += 1L + sorted.record().duplicates();
        atNextGroup = sorted.next();
      } while (atNextGroup && !sorted.startsGroup());
      return true;
    }

    @Override
    public SortedRecord record() {
      return this;
    }

    @Override
    public boolean startsGroup() {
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
      format.writeCounted(count, held, out);
    }

    private ByteSource copy(SortedRecord record) {
      if (record.recordLength() <= PageStore.PAGE_BYTES) {
        shortRecord.truncate(0);
        record.writeRecord(shortRecord);
        return ByteSource.of(shortRecord.toArray());
      }
      Tape tape = new Tape(store);
      ByteWriter writer = tape.writer(new Cancellation());
      record.writeRecord(writer);
      writer.finish();
      return tape;
    }
  }
}
