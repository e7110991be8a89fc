package dev.shardsort.output.single;

import dev.shardsort.encoding.RecordEncoding;
import dev.shardsort.output.Bucket;
import dev.shardsort.output.Fragment;
import dev.shardsort.output.RecordWriter;
import dev.shardsort.record.RecordCursor;
import dev.shardsort.resources.JobResources;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.bytes.ByteWriter;
import dev.shardsort.support.concurrent.Cancellation;
import java.util.function.LongUnaryOperator;

/** Writes a bucket's records to a sink, one after another. */
final class SinkWriter implements RecordWriter {
  private final ByteSink sink;
  private final ByteWriter out;
  private final RecordEncoding.Encoder encoder;
  private final LongUnaryOperator onFinished;

  /** {@code onFinished} is told how many bytes the sink took, and returns the fragment's length. */
  SinkWriter(
      Bucket bucket,
      RecordEncoding encoding,
      ByteSink sink,
      JobResources resources,
      Cancellation cancellation,
      LongUnaryOperator onFinished) {
    this.sink = cancellation.guard(sink);
    this.out = bucket.buffering(this.sink);
    this.encoder = encoding.newEncoder(out, resources, cancellation);
    this.onFinished = onFinished;
  }

  @Override
  public void write(RecordCursor records) {
    encoder.addAll(records);
  }

  @Override
  public Fragment finish() {
    byte[] summary = encoder.finish();
    out.finish();
    return new SingleOutput.Written(onFinished.applyAsLong(out.position()), summary);
  }

  @Override
  public void close() {
    encoder.close();
    sink.close();
  }
}
