package dev.shardsort.input;

import dev.shardsort.SortException;
import dev.shardsort.record.RecordLimits;
import dev.shardsort.record.SortSpec;
import dev.shardsort.resources.JobResources;
import dev.shardsort.storage.Tape;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.bytes.ByteWriter;
import java.util.Optional;
import java.util.function.Consumer;

/** Gives random access to any source: to a regular file in place, and to a pipe through a tape. */
public record Spooler(SortSpec spec, JobResources resources) {

  /** {@code onGrowth} is shown what has come, again and again until all has. */
  public ByteSource bytesOf(Source source, Consumer<ByteSource> onGrowth) {
    Optional<ByteSource> inPlace;
    // This may look at a file's header, which detection does for one file at a time.
    synchronized (this) {
      inPlace = source.inPlace();
    }
    if (inPlace.isPresent()) {
      inPlace.get().awaitComplete(onGrowth);
      return inPlace.get();
    }
    Tape tape = new Tape(resources.store());
    ByteWriter spool = tape.writer(resources.cancellation());
    long limitBytes = RecordLimits.maxRecordBytes(resources.fullBudget(), spec.ordering());
    source.copyTo(
        new ByteSink() {
          private long openBytes;

          @Override
          public void write(byte[] bytes, int offset, int length) {
            openBytes =
                spec.format().mayEndRecord(bytes, offset, offset + length) ? 0 : openBytes + length;
            if (openBytes > limitBytes) {
              // Step 1 would refuse it too, but only after it had filled the disk.
              throw SortException.input(
                  source.name() + ": " + RecordLimits.tooLarge(limitBytes, spec.format()));
            }
            spool.write(bytes, offset, length);
            onGrowth.accept(tape);
          }
        });
    spool.finish();
    return tape;
  }
}
