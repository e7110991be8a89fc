package dev.shardsort.reduce;

import dev.shardsort.record.ForwardingCursor;
import dev.shardsort.record.GroupEdges;
import dev.shardsort.record.RecordCursor;
import dev.shardsort.record.SortedRecord;
import dev.shardsort.record.format.FramedFormat;
import dev.shardsort.storage.PageStore;
import dev.shardsort.support.bytes.ByteWriter;
import java.util.Optional;

/** Hands what another reducer keeps to the next pass, in the {@link FramedFormat}. */
record Framed(Reducer inner) implements Reducer {
  @Override
  public Combiner newCombiner(Combiner.Room room) {
    return inner.newCombiner(room);
  }

  @Override
  public boolean alwaysCombines() {
    return inner.alwaysCombines();
  }

  @Override
  public RecordCursor select(RecordCursor sorted, GroupEdges edges, PageStore store) {
    return inner.select(sorted, edges, store);
  }

  @Override
  public RecordCursor reduce(RecordCursor selected, PageStore store) {
    return new ForwardingCursor(inner.reduce(selected, store)) {
      @Override
      public boolean next() {
        return sorted.next();
      }

      @Override
      public void writeAll(ByteWriter out) {
        byte[] header = new byte[FramedFormat.HEADER_BYTES];
        while (sorted.next()) {
          SortedRecord record = sorted.record();
          record.readEncoded(0, header, Long.BYTES);
          FramedFormat.setRecordBytes(header, record.recordLength());
          out.write(header, 0, header.length);
          record.writeRecord(out);
        }
      }
    };
  }

  @Override
  public Scope scopeByKeys() {
    return inner.scopeByKeys();
  }

  @Override
  public boolean countsAcrossBuckets() {
    return inner.countsAcrossBuckets();
  }

  @Override
  public Scope scope() {
    return inner.scope();
  }

  @Override
  public boolean keepsFew() {
    return inner.keepsFew();
  }

  @Override
  public int addedBytes() {
    return inner.addedBytes() + FramedFormat.HEADER_BYTES;
  }

  @Override
  public Optional<Joining> joining() {
    return inner.joining();
  }
}
