package dev.shardsort.reduce;

import dev.shardsort.record.ForwardingCursor;
import dev.shardsort.record.RecordCursor;
import dev.shardsort.record.SortedRecord;
import dev.shardsort.record.key.KeyBuffer;
import dev.shardsort.record.key.Ordering;
import dev.shardsort.storage.PageStore;
import dev.shardsort.support.bytes.ByteWriter;

/**
 * Keeps all records. Identical ones travel as one with a count, and are written out only at the
 * end.
 */
record Copies(Ordering ordering) implements Reducer {
  @Override
  public Combiner newCombiner(Combiner.Room room) {
    return new TableCombiner(
        new RepeatTable(ordering, room, /* keepsCopies= */ true), (sorted, store) -> sorted);
  }

  @Override
  public RecordCursor reduce(RecordCursor sorted, PageStore store) {
    return new Expanded(sorted);
  }

  @Override
  public boolean keepsAll() {
    return true;
  }

  private static final class Expanded extends ForwardingCursor {
    /** Copies are written in blocks of about this size. */
    private static final int BLOCK_BYTES = 1 << 12;

    private final KeyBuffer block = new KeyBuffer();
    private int copiesLeft;

    Expanded(RecordCursor sorted) {
      super(sorted);
    }

    @Override
    public boolean next() {
      if (copiesLeft == 0 && sorted.next()) {
        copiesLeft = sorted.record().copies();
      }
      if (copiesLeft == 0) {
        return false;
      }
      copiesLeft--;
      return true;
    }

    @Override
    public boolean startsKey() {
      return sorted.startsKey() && copiesLeft == sorted.record().copies() - 1;
    }

    @Override
    public void writeAll(ByteWriter out) {
      while (sorted.next()) {
        SortedRecord record = sorted.record();
        if (record.copies() == 1) {
          record.writeRecord(out);
        } else {
          writeCopies(record, out);
        }
      }
    }

    private void writeCopies(SortedRecord record, ByteWriter out) {
      int length = record.recordLength();
      int left = record.copies();
      if (length <= BLOCK_BYTES) {
        block.truncate(0);
        record.writeRecord(block);
        int held = 1;
        for (; 2 * held <= left && block.length() < BLOCK_BYTES; held *= 2) {
          block.put(block.bytes(), 0, block.length());
        }
        for (; left > 0; left -= Math.min(left, held)) {
          out.write(block.bytes(), 0, Math.min(left, held) * length);
        }
      }
      for (; left > 0; left--) {
        record.writeRecord(out);
      }
    }
  }
}
