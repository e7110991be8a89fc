package dev.shardsort.output.single;

import dev.shardsort.compress.Compression;
import dev.shardsort.encoding.RecordEncoding;
import dev.shardsort.output.Bucket;
import dev.shardsort.output.OutputSize;
import dev.shardsort.output.OwnerLink;
import dev.shardsort.output.PositionalFile;
import dev.shardsort.output.RecordWriter;
import dev.shardsort.output.RemoteWriters;
import dev.shardsort.resources.JobResources;
import dev.shardsort.storage.Tape;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.bytes.ByteWriter;
import dev.shardsort.support.bytes.ForwardingSink;
import dev.shardsort.support.concurrent.Cancellation;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.function.LongFunction;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * How workers write the buckets of a {@link SingleOutput}.
 *
 * @param target the shared file; without one they send all to the owner
 * @param start where the first bucket starts in it
 * @param isExact see {@link OutputSize#isExact}
 */
public record RemoteFileWriters(
    RecordEncoding encoding,
    PositionalFile.@Nullable SharedTarget target,
    @Nullable Compression compression,
    long start,
    boolean isExact)
    implements RemoteWriters {
  private static final Duration FIRST_POLL = Duration.ofMillis(10);
  private static final Duration LONGEST_POLL = Duration.ofMillis(160);

  @Override
  public RecordWriter open(
      Bucket bucket, OwnerLink owner, JobResources resources, Cancellation cancellation) {
    if (target == null) {
      return new SinkWriter(
          bucket, encoding, owner.sendAt(0), resources, cancellation, bytes -> bytes);
    }
    LongFunction<ByteSink> sinkAt =
        position -> target.sinkAt(position, owner, resources, cancellation);
    if (compression == null && (isExact || bucket.number() == 0)) {
      return new SinkWriter(
          bucket,
          encoding,
          sinkAt.apply(start + bucket.bounds().before().bytes()),
          resources,
          cancellation,
          bytes -> {
            if (!isExact) {
              place(new BucketPlaces.Place(0, bytes, 0), owner, cancellation);
            }
            return bytes;
          });
    }
    // The bucket's place depends on the sizes of the earlier ones, so it waits on a tape.
    Tape tape = new Tape(resources.store());
    CRC32C checksum = new CRC32C();
    ByteWriter stored = tape.writer(cancellation);
    ByteSink summed =
        (bytes, offset, length) -> {
          checksum.update(bytes, offset, length);
          stored.write(bytes, offset, length);
        };
    ByteSink records =
        compression == null
            ? summed
            : compression.compressing(summed, resources.memory(), cancellation);
    ByteSink held =
        new ForwardingSink(records) {
          @Override
          public void close() {
            tape.close();
          }
        };
    return new SinkWriter(
        bucket,
        encoding,
        held,
        resources,
        cancellation,
        unpackedBytes -> {
          stored.finish();
          long position =
              place(
                  new BucketPlaces.Place(bucket.number(), tape.length(), (int) checksum.getValue()),
                  owner,
                  cancellation);
          try (ByteSink output = cancellation.guard(sinkAt.apply(position))) {
            tape.copyTo(output);
            output.finish();
          }
          return tape.length();
        });
  }

  private static long place(BucketPlaces.Place bucket, OwnerLink owner, Cancellation cancellation) {
    long position;
    for (Duration pause = FIRST_POLL;
        (position = (Long) owner.answer(bucket)) == BucketPlaces.NOT_YET;
        pause = Collections.min(List.of(pause.multipliedBy(2), LONGEST_POLL))) {
      cancellation.sleep(pause);
    }
    return position;
  }
}
