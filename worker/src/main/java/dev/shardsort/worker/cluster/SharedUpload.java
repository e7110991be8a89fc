package dev.shardsort.worker.cluster;

import dev.shardsort.output.PartAssembler;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.bytes.ForwardingSink;
import java.util.Map;

/**
 * Writes a bucket into the upload of an object in S3. The worker sends the parts that lie wholly in
 * its bucket. The bucket's ragged ends go to the coordinator, which puts together the parts on
 * boundaries.
 */
final class SharedUpload extends ForwardingSink {
  private final PartAssembler parts;
  private final RemoteOutput boundaries;

  SharedUpload(PartAssembler parts, long start, RemoteOutput boundaries) {
    super(parts.sinkAt(start));
    this.parts = parts;
    this.boundaries = boundaries;
  }

  @Override
  public void finish() {
    long position = 0;
    for (Map.Entry<Long, ByteSource> end : parts.finish().entrySet()) {
      boundaries.skip(end.getKey() - position);
      end.getValue().copyTo(boundaries);
      position = end.getKey() + end.getValue().length();
    }
    boundaries.finish();
  }

  @Override
  public void close() {
    parts.close();
    boundaries.close();
  }
}
