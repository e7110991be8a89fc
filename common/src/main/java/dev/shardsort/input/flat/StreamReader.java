package dev.shardsort.input.flat;

import dev.shardsort.SortException;
import dev.shardsort.input.Source;
import dev.shardsort.record.ReadStatistics;
import dev.shardsort.record.RecordBatch;
import dev.shardsort.record.SortSpec;
import dev.shardsort.record.format.RecordFormat;
import dev.shardsort.split.BatchBuffer;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.Map;

/**
 * Reads one source as it comes, and stores nothing. It counts lines as it goes, so its errors name
 * them.
 */
final class StreamReader extends FlatReader {
  private final Source source;
  private final InputStream stream;
  private final long firstPlace;
  private final Map<Long, String> anomalyPlaces;

  /** The lines before the current batch, if the format counts them. */
  private long lines;

  private boolean ended;

  /**
   * Opens the source.
   *
   * @param place that of its first record
   * @param anomalyPlaces receives the file and line of the first record with each anomaly
   */
  StreamReader(Source source, SortSpec spec, long place, Map<Long, String> anomalyPlaces) {
    super(spec, place);
    this.source = source;
    this.firstPlace = place;
    this.anomalyPlaces = anomalyPlaces;
    try {
      this.stream = source.open();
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

  /** For a batch's consumer: the line on which one of its records starts. */
  long lineOf(RecordBatch batch, int record) {
    return spec.format().hasLineNumbers()
        ? lineAt(framed, (int) (batch.place(record) - start))
        : statistics.records().records() + record + 1;
  }

  /** The place after all that has been read. */
  long end() {
    return start + filled;
  }

  @Override
  public void close() {
    try {
      stream.close();
    } catch (IOException e) {
      throw source.unreadable(e);
    }
  }

  @Override
  long remainingBytes() {
    return ended ? 0 : Integer.MAX_VALUE;
  }

  /**
   * The JDK takes a native buffer as large as each read, so reads stay small. A short length is not
   * waited for.
   */
  @Override
  boolean readBytes(int length) {
    if (ended) {
      return false;
    }
    int before = filled;
    try {
      int read;
      do {
        read =
            stream.read(
                bytes, filled, Math.min(BatchBuffer.STREAMING_BYTES, before + length - filled));
        filled += Math.max(0, read);
      } while (read > 0 && before + length - filled >= BatchBuffer.STREAMING_BYTES);
    } catch (IOException e) {
      throw source.unreadable(e);
    }
    if (filled == before) {
      complete();
    }
    return true;
  }

  @Override
  boolean canReread() {
    return false;
  }

  @Override
  void passed(int from, ReadStatistics ofBatch) {
    for (ReadStatistics.Count found : ofBatch.anomalies()) {
      if (!statistics.has(found.kind())) {
        anomalyPlaces.put(found.first(), describe(from, (int) (found.first() - start)));
      }
    }
    lines += spec.format().hasLineNumbers() ? spec.format().countLines(bytes, from, framed) : 0;
  }

  @Override
  RuntimeException problem(int at, String problem) {
    return SortException.input(describe(framed, at) + ": " + problem);
  }

  @Override
  String whyCutOff() {
    return "the last record is cut off";
  }

  private String describe(int batchFrom, int at) {
    return source.name()
        + (spec.format().hasLineNumbers()
            ? ", line " + lineAt(batchFrom, at)
            : ", record " + (statistics.records().records() + 1));
  }

  private long lineAt(int batchFrom, int at) {
    return lines + spec.format().countLines(bytes, batchFrom, at) + 1;
  }

  /** Ends the last record, or drops it if its writer had not finished it. */
  private void complete() {
    ended = true;
    int before = filled;
    if (framed < filled && source.hasGrown()) {
      filled = framed;
    } else if (framed < filled) {
      byte[] tail =
          Arrays.copyOfRange(bytes, Math.max(framed, filled - RecordFormat.PADDING), filled);
      byte[] missing = spec.format().missingEnding(source.name(), end() - firstPlace, tail);
      System.arraycopy(missing, 0, bytes, filled, missing.length);
      filled += missing.length;
    }
    statistics = statistics.plus(ReadStatistics.skipped((long) before - filled));
  }
}
