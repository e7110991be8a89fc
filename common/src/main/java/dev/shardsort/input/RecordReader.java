package dev.shardsort.input;

import dev.shardsort.SortException;
import dev.shardsort.memory.MemoryBudget;
import dev.shardsort.record.Anomalies;
import dev.shardsort.record.CurrentRecord;
import dev.shardsort.record.RecordBatch;
import dev.shardsort.record.RecordLimits;
import dev.shardsort.record.SortSpec;
import dev.shardsort.record.format.BadRecordException;
import dev.shardsort.record.format.RecordFormat;
import dev.shardsort.storage.PageStore;
import dev.shardsort.storage.Tape;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.bytes.ByteSourceStream;
import dev.shardsort.support.bytes.ByteWriter;
import dev.shardsort.support.concurrent.Cancellation;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** Reads the records of one source in order. */
public final class RecordReader implements CurrentRecord, AutoCloseable {
  private static final int FIRST_BUFFER_BYTES = 1 << 16;
  private static final int BATCH_RECORDS = 1 << 10;

  private final Source source;
  private final SortSpec spec;
  private final long recordLimitBytes;

  /** The source's stream comes last. Before it stands what {@link #unload} has put back. */
  private final Deque<InputStream> streams = new ArrayDeque<>();

  private final RecordBatch usualBatch;
  private final Anomalies anomalies;

  private byte[] buffer = new byte[FIRST_BUFFER_BYTES + RecordFormat.PADDING];
  private RecordBatch batch;
  private long maxBufferBytes = Long.MAX_VALUE;
  private LongConsumer beforeAllocation = bytes -> {};
  private int framed;
  private int filled;
  private long bytesRead;
  private long bytesBeforeBuffer;
  private boolean ended;

  /** Those before {@link #framed}, if the format counts them. */
  private long lines;

  private int index = -1;
  private long number;
  private boolean remembersKey;
  private byte @Nullable [] lastKeyOfBatch;

  public RecordReader(Source source, SortSpec spec, MemoryBudget budget, Anomalies anomalies) {
    this.anomalies = anomalies;
    this.source = source;
    this.spec = spec;
    this.recordLimitBytes = RecordLimits.maxRecordBytes(budget, spec.ordering());
    this.usualBatch = new RecordBatch(spec.ordering(), BATCH_RECORDS, 2 * FIRST_BUFFER_BYTES);
    this.batch = usualBatch;
    try {
      InputStream stream = source.open();
      streams.add(stream);
      byte[] preamble = stream.readNBytes(source.preambleBytes());
      lines =
          spec.format()
              .countLines(
                  Arrays.copyOf(preamble, preamble.length + RecordFormat.PADDING),
                  0,
                  preamble.length);
    } catch (IOException e) {
      throw source.unreadable(e);
    }
  }

  /**
   * Enables {@link #comparePrevious}. The last record of {@code before}, which has come to its end,
   * counts as the one before this source's first.
   */
  public void follow(@Nullable RecordReader before) {
    remembersKey = true;
    lastKeyOfBatch = before == null ? null : before.lastKeyOfBatch;
  }

  /** A record that needs a larger buffer than this is read alone, so that it can be unloaded. */
  void limitBuffer(long bytes, PageStore store) {
    maxBufferBytes = Math.max(bytes, 2 * FIRST_BUFFER_BYTES + 2 * RecordFormat.PADDING);
    beforeAllocation = store::makeRoom;
  }

  boolean isOverLimit() {
    return buffer.length > maxBufferBytes;
  }

  /**
   * Moves the current record, and what was read behind it, out of a buffer that is over the limit.
   */
  StoredRecord unload(PageStore store, Cancellation cancellation) {
    StoredRecord record = new StoredRecord(batch, spelling(), store, cancellation);
    Tape rest = new Tape(store);
    ByteWriter writer = rest.writer(cancellation);
    writer.write(buffer, framed, filled - framed);
    writer.finish();
    streams.push(
        new FilterInputStream(new ByteSourceStream(rest)) {
          @Override
          public void close() {
            rest.close();
          }
        });
    bytesRead -= filled - framed;
    bytesBeforeBuffer += framed;
    framed = 0;
    filled = 0;
    buffer = new byte[FIRST_BUFFER_BYTES + RecordFormat.PADDING];
    batch = usualBatch;
    batch.fill(spec.format(), buffer, 0, 0);
    return record;
  }

  /** The current record's key, until the reader moves. */
  ByteSource key() {
    return ByteSource.of(batch.bytes()).slice(batch.keyFrom(index), batch.keyTo(index));
  }

  /** Moves to the next record, if there is one. */
  public boolean advance() {
    if (++index >= batch.count() && !nextBatch()) {
      return false;
    }
    number++;
    return true;
  }

  /**
   * The line on which the current record starts. Empty lines soon after it can make this too high.
   */
  public long line() {
    long later = 0;
    for (int i = index; i < batch.count(); i++) {
      later += spec.format().countLines(batch.bytes(), batch.recordFrom(i), batch.to(i));
    }
    return spec.format().hasLineNumbers() ? lines - later + 1 : number;
  }

  @Override
  public int spelling() {
    return spec.ordering().hasSpelling()
        ? ByteBuffer.wrap(batch.bytes()).getInt(batch.keyTo(index))
        : 0;
  }

  @Override
  public int recordLength() {
    return batch.to(index) - batch.recordFrom(index);
  }

  @Override
  public void writeRecord(ByteSink out) {
    out.write(batch.bytes(), batch.recordFrom(index), recordLength());
  }

  public byte[] copyRecord() {
    return Arrays.copyOfRange(batch.bytes(), batch.recordFrom(index), batch.to(index));
  }

  public byte[] copyKey() {
    return Arrays.copyOfRange(batch.bytes(), batch.keyFrom(index), batch.keyTo(index));
  }

  public int compareKey(byte[] key) {
    return compareKey(key, 0, key.length);
  }

  public int compareKey(RecordReader other) {
    return compareKey(
        other.batch.bytes(), other.batch.keyFrom(other.index), other.batch.keyTo(other.index));
  }

  /** Compares the key before with the current one; the first record counts as greater. */
  public int comparePrevious() {
    if (index == 0) {
      return lastKeyOfBatch == null ? -1 : -compareKey(lastKeyOfBatch);
    }
    return -compareKey(batch.bytes(), batch.keyFrom(index - 1), batch.keyTo(index - 1));
  }

  @Override
  public void close() {
    try {
      for (InputStream stream : streams) {
        stream.close();
      }
    } catch (IOException e) {
      throw source.unreadable(e);
    }
  }

  private int compareKey(byte[] bytes, int from, int to) {
    return spec.ordering()
        .compare(batch.bytes(), batch.keyFrom(index), batch.keyTo(index), bytes, from, to);
  }

  private boolean nextBatch() {
    int last = batch.count() - 1;
    if (last >= 0 && remembersKey) {
      lastKeyOfBatch = Arrays.copyOfRange(batch.bytes(), batch.keyFrom(last), batch.keyTo(last));
    }
    index = 0;
    while (true) {
      int from = framed;
      fill();
      if (batch.count() > 0) {
        return true;
      }
      if (framed == from && !readMore()) {
        if (framed < filled) {
          throw problem(framed, spec.format().unfinished("the last record is cut off"));
        }
        return false;
      }
    }
  }

  private void fill() {
    int end;
    batch = isOverLimit() ? new RecordBatch(spec.ordering(), 1, 0) : usualBatch;
    try {
      end = batch.fill(spec.format(), buffer, framed, filled);
    } catch (BadRecordException e) {
      throw problem((int) e.position(), e.problem());
    }
    anomalies.add(batch.readStatistics(), bufferStart(), position -> describe((int) position));
    lines += spec.format().countLines(buffer, framed, end);
    framed = end;
  }

  private SortException problem(int at, String problem) {
    return new SortException(
        SortException.Kind.INPUT,
        describe(at) + ": " + problem,
        new BadRecordException(bufferStart() + at, problem));
  }

  /** For a source that is a range of the job's input: the buffer's position in that. */
  private long bufferStart() {
    return source.start() + bytesBeforeBuffer;
  }

  private String describe(int at) {
    RecordFormat format = spec.format();
    return source.name()
        + (format.hasLineNumbers()
            ? ", line " + (lines + format.countLines(buffer, framed, at) + 1)
            : ", record " + (number + 1));
  }

  /** Reads behind the unframed rest of the buffer; false when nothing is left to frame. */
  private boolean readMore() {
    if (ended) {
      return false;
    }
    int rest = filled - framed;
    makeRoom(rest);
    try {
      // Asking for as much again as is there keeps a long record from being scanned over and over.
      int room = buffer.length - RecordFormat.PADDING - filled;
      int read =
          rest < FIRST_BUFFER_BYTES / 2
              ? read(filled, Math.min(room, FIRST_BUFFER_BYTES))
              : readInSteps(Math.min(room, rest));
      if (read > 0) {
        filled += read;
        bytesRead += read;
      } else {
        complete();
      }
    } catch (IOException e) {
      throw source.unreadable(e);
    }
    return true;
  }

  /** The JDK takes a native buffer as large as each read, so reads stay small. */
  private int readInSteps(int wanted) throws IOException {
    int done = 0;
    for (int read = 0; read >= 0 && done < wanted; done += Math.max(0, read)) {
      read = read(filled + done, Math.min(FIRST_BUFFER_BYTES, wanted - done));
    }
    return done;
  }

  private int read(int offset, int length) throws IOException {
    int read;
    while ((read = streams.element().read(buffer, offset, length)) < 0 && streams.size() > 1) {
      streams.remove().close();
    }
    return read;
  }

  private void makeRoom(int rest) {
    if (rest > recordLimitBytes) {
      throw problem(framed, RecordLimits.tooLarge(recordLimitBytes, spec.format()));
    }
    byte[] target = buffer;
    if (rest + 2 * RecordFormat.PADDING >= buffer.length) {
      long size = Math.min(2L * rest, recordLimitBytes + 1) + 2 * RecordFormat.PADDING;
      beforeAllocation.accept(size * RecordLimits.copies(spec.ordering()));
      target = new byte[(int) size];
    }
    System.arraycopy(buffer, framed, target, 0, rest);
    buffer = target;
    bytesBeforeBuffer += framed;
    framed = 0;
    filled = rest;
  }

  private void complete() {
    ended = true;
    if (filled > 0 && source.hasGrown()) {
      // Its writer had not finished the last record.
      anomalies.addSkipped(filled);
      filled = 0;
    } else if (filled > 0) {
      byte[] tail = Arrays.copyOfRange(buffer, Math.max(0, filled - RecordFormat.PADDING), filled);
      byte[] missing = spec.format().missingEnding(source.name(), bytesRead, tail);
      System.arraycopy(missing, 0, buffer, filled, missing.length);
      filled += missing.length;
      anomalies.addSkipped(-missing.length);
    }
  }
}
