package dev.shardsort.record;

import static java.util.Objects.requireNonNull;

import dev.shardsort.record.format.BadRecordException;
import dev.shardsort.record.format.FramedFormat;
import dev.shardsort.record.format.RecordFormat;
import dev.shardsort.record.key.Anomaly;
import dev.shardsort.record.key.Groups;
import dev.shardsort.record.key.KeyBuffer;
import dev.shardsort.record.key.KeyEncoder;
import dev.shardsort.record.key.KeyLayout;
import dev.shardsort.record.key.Ordering;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Frames records, encodes their keys, and puts both into one batch, again and again. */
public final class BatchFiller {
  /** So many records are framed and then encoded, while they are in cache. */
  private static final int GROUP = 256;

  private final int[] framed = new int[GROUP + 1];
  private final Ordering ordering;
  private final @Nullable KeyEncoder encoder;
  private final int maxEncodedBytes;
  private final KeyBuffer encoded = new KeyBuffer();
  private final List<ReadStatistics.Count> anomalies = new ArrayList<>();
  private final int[] bounds;
  private final int[] encodedLengths;
  private final int[] placeOffsets;
  private final RecordBatch batch;
  private long firstPlace;
  private long skippedBytes;
  private long nextLine;
  private int count;

  /** With encoded keys it takes no further record once the bodies fill {@code maxEncodedBytes}. */
  public BatchFiller(Ordering ordering, int capacity, int maxEncodedBytes) {
    Supplier<KeyEncoder> encoders = ordering.encoders();
    this.ordering = ordering;
    this.encoder = encoders == null ? null : encoders.get();
    this.maxEncodedBytes = maxEncodedBytes;
    this.bounds = new int[capacity + 1];
    this.encodedLengths = new int[encoders == null ? 0 : capacity];
    this.placeOffsets = new int[encodedLengths.length];
    this.batch =
        new RecordBatch(
            ordering, new byte[0], bounds, encodedLengths, null, 0, /* asCopies= */ false);
  }

  public RecordBatch batch() {
    return batch;
  }

  /** Says that the next fill is the first of a split. */
  public void startSplit() {
    if (encoder != null) {
      encoder.startSplit();
    }
  }

  /**
   * Says how many lines of the input stand before the next fill. It matters if positions are lines.
   */
  public void startAtLine(long line) {
    nextLine = line;
  }

  /** The lines before the records that the last fill has left. */
  public long nextLine() {
    return nextLine;
  }

  /**
   * Takes as many whole records from the range as fit, and returns where the rest begins.
   *
   * @param place that of {@code data[0]} in the job's input
   * @param isEnd whether the split ends with the range
   */
  public int fill(RecordFormat format, byte[] data, int start, int end, long place, boolean isEnd) {
    if (encoder == null) {
      int found = frame(format, data, start, end, isEnd, bounds);
      batch.refilled(
          data, place, bounds, ReadStatistics.of(new Amount(found, (long) bounds[found] - start)));
      return bounds[found];
    }
    begin(place, (end - start) * 5L / 4);
    int from = start;
    for (int found = 1; found > 0 && hasRoom(); ) {
      found = format.headerBytes() > 0 ? 0 : encoder.frame(data, from, end, framed);
      found = found > 0 ? found : frame(format, data, from, end, isEnd, framed);
      from = encodeGroup(encoder, format, data, found);
    }
    finish(from - start - skippedBytes);
    return from;
  }

  /**
   * Begins a batch of records that their reader {@link #add adds} one by one. Their keys must be
   * encoded.
   */
  public void begin(long place, long expectedBytes) {
    firstPlace = place;
    encoded.truncate(0);
    encoded.reserve(Math.min(maxEncodedBytes, expectedBytes));
    anomalies.clear();
    count = 0;
    skippedBytes = 0;
  }

  /** Adds a record whose place is one more than the last one's. */
  public void add(byte[] data, int from, int to) {
    placeOffsets[count] = count;
    try {
      encode(requireNonNull(encoder), RecordFormat.Role.SORTED, data, from, to, firstPlace + count);
    } catch (BadRecordException e) {
      throw new BadRecordException(firstPlace + count, e.problem());
    }
  }

  public boolean hasRoom() {
    return count == 0 || (count < encodedLengths.length && encoded.length() < maxEncodedBytes);
  }

  /** Makes the batch hold what has been added, whose records have this size. */
  public void finish(long recordBytes) {
    KeyEncoder keys = requireNonNull(encoder);
    batch.refilled(
        encoded.bytes(),
        firstPlace,
        placeOffsets,
        new ReadStatistics(
            new Amount(count, recordBytes),
            skippedBytes,
            true,
            keys.foundColumns(),
            new ArrayList<>(anomalies),
            keys.takeEvidence()));
  }

  private static int frame(
      RecordFormat format, byte[] data, int from, int to, boolean isEnd, int[] found) {
    return isEnd ? format.frameToEnd(data, from, to, found) : format.frame(data, from, to, found);
  }

  private int encodeGroup(KeyEncoder keys, RecordFormat format, byte[] data, int found) {
    int header = format.headerBytes();
    boolean countsLines = ordering.layout().countsLines();
    boolean spansLines = countsLines && format.spansLines();
    int next = 0;
    for (; next < found && hasRoom(); next++) {
      int from = framed[next] + header;
      int to = framed[next + 1];
      RecordFormat.Role role = format.roleOf(data, from, to, count == 0);
      if (role == RecordFormat.Role.SKIPPED) {
        skippedBytes += to - from;
      } else {
        placeOffsets[count] = from;
        encode(
            keys,
            role,
            data,
            from,
            to,
            header > 0
                ? FramedFormat.position(data, framed[next])
                : countsLines ? nextLine : firstPlace + from);
      }
      nextLine += spansLines ? format.countLines(data, from, to) : 1;
    }
    skippedBytes += (long) next * header;
    return framed[next];
  }

  private void encode(
      KeyEncoder keys, RecordFormat.Role role, byte[] data, int from, int to, long position) {
    KeyLayout layout = ordering.layout();
    long place = firstPlace + placeOffsets[count];
    if (layout.carriesPosition()) {
      encoded.putBytes(position, Long.BYTES);
    }
    int keyStart = encoded.length();
    if (role == RecordFormat.Role.SORTED) {
      keys.encode(data, from, to, place, encoded);
      layout.endKey(position, encoded);
    } else {
      encodeUnsorted(role, place);
    }
    if (layout.hasGroup()
        && encoded.length() - keyStart > Groups.MAX_BYTES
        && Groups.end(encoded.bytes(), keyStart, encoded.length()) - keyStart > Groups.MAX_BYTES) {
      throw new BadRecordException(
          from, "the key of --per takes more than the limit of " + Groups.MAX_BYTES + " bytes");
    }
    if (!encoded.anomalies().isEmpty()) {
      countAnomalies(place);
    }
    encodedLengths[count] = encoded.length() - bounds[count];
    encoded.put(data, from, to);
    bounds[++count] = encoded.length();
  }

  /** A line on top or at the bottom keeps its place, and is a group of its own. */
  private void encodeUnsorted(RecordFormat.Role role, long place) {
    int keyStart = encoded.length();
    encoded.put(role == RecordFormat.Role.TOP ? 0 : 0xff);
    encoded.putBytes(place, Long.BYTES);
    if (ordering.layout().hasGroup()) {
      encoded.markGroup(keyStart, encoded.length());
    }
    if (ordering.hasSpelling()) {
      encoded.putBytes(0, Integer.BYTES);
    }
  }

  private void countAnomalies(long place) {
    for (Anomaly kind : encoded.anomalies()) {
      int known = 0;
      while (known < anomalies.size() && !anomalies.get(known).kind().equals(kind)) {
        known++;
      }
      if (known == anomalies.size()) {
        anomalies.add(new ReadStatistics.Count(kind, 0, place));
      }
      ReadStatistics.Count before = anomalies.get(known);
      anomalies.set(known, new ReadStatistics.Count(kind, before.count() + 1, before.first()));
    }
    encoded.anomalies().clear();
  }
}
