package dev.shardsort.encoding;

import dev.shardsort.record.Amount;
import dev.shardsort.record.RecordCursor;
import dev.shardsort.record.SortedRecord;
import dev.shardsort.resources.JobResources;
import dev.shardsort.support.bytes.ByteWriter;
import dev.shardsort.support.concurrent.Cancellation;

/** The records as they are, one after another. */
public record PlainEncoding() implements RecordEncoding {
  @Override
  public long blockRecords() {
    return 0;
  }

  @Override
  public long mostBytes(Amount records) {
    return records.bytes();
  }

  @Override
  public Encoder newEncoder(ByteWriter out, JobResources resources, Cancellation cancellation) {
    return new Encoder() {
      @Override
      public void add(SortedRecord record) {
        record.writeRecord(out);
      }

      @Override
      public void addAll(RecordCursor records) {
        records.writeAll(out);
        out.flush();
      }

      @Override
      public byte[] finish() {
        return new byte[0];
      }
    };
  }

  @Override
  public Trailer newTrailer(JobResources resources) {
    return new Trailer() {};
  }
}
