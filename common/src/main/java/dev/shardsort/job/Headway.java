package dev.shardsort.job;

import dev.shardsort.Setting;
import dev.shardsort.format.RecordFormat;
import dev.shardsort.io.BucketOutput;
import dev.shardsort.io.Input;
import dev.shardsort.report.Meter;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;

/**
 * How far the five steps have come, counting step 1 and step 5 as a half each. Finished tasks tell
 * that in every mode; bytes that pass through this process tell it sooner where tasks are large.
 */
final class Headway implements Supplier<Meter.Reading> {
  private final Tally tally;
  private final Input input;
  private final Plan plan;
  private final long readBeforeBytes;
  private final AtomicLong writtenBytes = new AtomicLong();

  Headway(Tally tally, Input input, Plan plan) {
    this.tally = tally;
    this.input = input;
    this.plan = plan;
    this.readBeforeBytes = input.readBytes();
  }

  /** The same output, watched. */
  BucketOutput watching(BucketOutput output) {
    return (bucket, offset, cancellation) ->
        output.bucket(bucket, offset, cancellation).counted(writtenBytes::addAndGet);
  }

  @Override
  public Meter.Reading get() {
    long total = input.length();
    long ofShards = RecordFormat.share(total, tally.sortedShards(), plan.shards());
    long sorted = Math.min(total, Math.max(ofShards, input.readBytes() - readBeforeBytes));
    long merged = Math.max(tally.mergedBytes(), writtenBytes.get());
    return new Meter.Reading(Setting.spell(tally.phase()), (sorted + merged) / 2, total);
  }
}
