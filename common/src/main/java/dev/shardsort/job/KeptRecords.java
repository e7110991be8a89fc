package dev.shardsort.job;

import dev.shardsort.SortException;
import dev.shardsort.input.InputSize;
import dev.shardsort.input.InputWorkers;
import dev.shardsort.input.SplitConsumer;
import dev.shardsort.input.SplitSource;
import dev.shardsort.input.flat.RangeSplit;
import dev.shardsort.output.OutputFile;
import dev.shardsort.record.ReadStatistics;
import dev.shardsort.record.RecordBatch;
import dev.shardsort.record.SortSpec;
import dev.shardsort.record.format.FramedFormat;
import dev.shardsort.resources.JobResources;
import dev.shardsort.split.BatchBuffer;
import dev.shardsort.split.InputSplit;
import dev.shardsort.split.SplitReader;
import dev.shardsort.storage.Tape;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.bytes.ByteWriter;
import dev.shardsort.support.bytes.Proportion;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;

/**
 * What one pass has kept, in the {@link FramedFormat}: that pass's output, and then the next one's
 * input.
 */
final class KeptRecords implements OutputFile, SplitSource {
  /** The next pass can cut its shards about this often. */
  private static final int FIRST_STRIDE_BYTES = 1 << 12;

  private static final int MAX_STARTS = 1 << 16;

  private final Tape tape;
  private final ByteWriter writer;
  private final byte[] header = new byte[FramedFormat.HEADER_BYTES];

  /** Where some of the records start. When there are too many, every second is dropped. */
  private final long[] starts = new long[MAX_STARTS];

  private int startCount = 1;
  private long strideBytes = FIRST_STRIDE_BYTES;
  private long nextHeader;
  private long records;

  KeptRecords(JobResources resources) {
    this.tape = new Tape(resources.store());
    this.writer = tape.writer(resources.cancellation());
  }

  @Override
  public ByteSink sink() {
    return this::write;
  }

  @Override
  public boolean isAtomic() {
    return true;
  }

  @Override
  public void commit() {
    writer.finish();
  }

  @Override
  public void close() {
    // The next pass frees the tape as it reads it.
  }

  @Override
  public void split(Optional<InputWorkers> workers, SplitConsumer splits) {
    long bytes = tape.length();
    int count =
        splits.splitCount(
            new InputSize(
                bytes, Math.max(1, bytes / Math.max(1, records)), /* isDistant= */ false));
    long from = 0;
    for (int k = 1; k <= count; k++) {
      int found = Arrays.binarySearch(starts, 0, startCount, Proportion.of(bytes, k, count));
      int index = found < 0 ? -found - 1 : found;
      long to = index < startCount ? starts[index] : bytes;
      splits.accept(new RangeSplit(from, to, List.of(), null));
      from = to;
    }
  }

  @Override
  public List<InputSplit> eachInput(Optional<InputWorkers> workers) {
    throw new IllegalStateException("only a first pass merges");
  }

  @Override
  public OptionalLong recordBytes() {
    return OptionalLong.of(keptBytes());
  }

  @Override
  public ByteSource forRange(long from, long to) {
    return tape;
  }

  @Override
  public Optional<ByteSource> sharedBytes() {
    return Optional.of(tape);
  }

  @Override
  public String describe(long place) {
    return "a record that was kept";
  }

  @Override
  public Optional<String> tornInput() {
    return Optional.empty();
  }

  @Override
  public void checkAccountedFor(ReadStatistics read) {
    if (read.records().records() != records || read.records().bytes() != keptBytes()) {
      throw new SortException(
          SortException.Kind.INTERNAL,
          "internal error: "
              + records
              + " records were kept, but "
              + read.records().records()
              + " were read again");
    }
  }

  /** Reads them all in this thread, and frees them. */
  void read(SortSpec spec, JobResources resources, Consumer<RecordBatch> consumer) {
    BatchBuffer buffer = BatchBuffer.forStreaming(spec.ordering(), resources);
    try (SplitReader reader = new RangeSplit(0, tape.length(), List.of(), null).open(spec, this)) {
      while (reader.read(buffer, consumer)) {
        resources.cancellation().check();
      }
    }
  }

  private long keptBytes() {
    return tape.length() - records * header.length;
  }

  /** A header may lie in two writes. */
  private synchronized void write(byte[] bytes, int offset, int length) {
    long start = writer.position();
    writer.write(bytes, offset, length);
    while (nextHeader < start + length) {
      int known = (int) Math.max(0, start - nextHeader);
      int present = (int) Math.min(header.length, start + length - nextHeader);
      System.arraycopy(
          bytes, offset + (int) (nextHeader + known - start), header, known, present - known);
      if (present < header.length) {
        return;
      }
      noteStart();
      nextHeader += FramedFormat.frameBytes(header, 0);
      records++;
    }
  }

  private void noteStart() {
    if (nextHeader - starts[startCount - 1] >= strideBytes) {
      if (startCount == MAX_STARTS) {
        startCount /= 2;
        strideBytes *= 2;
        for (int i = 0; i < startCount; i++) {
          starts[i] = starts[2 * i];
        }
      }
      starts[startCount++] = nextHeader;
    }
  }
}
