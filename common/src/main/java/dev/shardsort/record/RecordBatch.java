package dev.shardsort.record;

import dev.shardsort.record.format.BadRecordException;
import dev.shardsort.record.format.FramedFormat;
import dev.shardsort.record.format.RecordFormat;
import dev.shardsort.record.key.Anomaly;
import dev.shardsort.record.key.Groups;
import dev.shardsort.record.key.KeyBuffer;
import dev.shardsort.record.key.KeyEncoder;
import dev.shardsort.record.key.KeyLayout;
import dev.shardsort.record.key.KeyPrefix;
import dev.shardsort.record.key.Ordering;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Records whose {@link Ordering bodies} lie one after another in a padded array: the input's own
 * array, or with encoded keys a copy. One instance is filled again and again.
 */
public final class RecordBatch {
  /**
   * The inputs of a merge are read side by side, so each gets a range of places that is its own.
   */
  public static final long PLACES_PER_INPUT = 1L << 44;

  /** So many records are framed and then encoded, while they are in cache. */
  private static final int GROUP = 256;

  private final int[] framed = new int[GROUP + 1];
  private final Ordering ordering;
  private final @Nullable KeyEncoder encoder;
  private final int maxEncodedBytes;
  private final KeyBuffer encoded = new KeyBuffer();
  private final int[] bounds;
  private final int[] encodedLengths;
  private byte[] bytes = new byte[0];
  private final int[] encodedStarts;
  private long dataPlace;
  private long skippedBytes;
  private long nextLine;

  /** For each record, the number and then the size of those that it stands for. */
  private final int @Nullable [] duplicates;

  private final boolean duplicatesAreCopies;

  private int count;

  private final List<ReadStatistics.Count> anomalies = new ArrayList<>();
  private ReadStatistics readStatistics = ReadStatistics.NONE;

  /** With encoded keys it takes no further record once its bodies fill {@code maxEncodedBytes}. */
  public RecordBatch(Ordering ordering, int capacity, int maxEncodedBytes) {
    Supplier<KeyEncoder> encoders = ordering.encoders();
    this.ordering = ordering;
    this.encoder = encoders == null ? null : encoders.get();
    this.maxEncodedBytes = maxEncodedBytes;
    this.bounds = new int[capacity + 1];
    this.encodedLengths = new int[encoders == null ? 0 : capacity];
    this.encodedStarts = new int[encodedLengths.length];
    this.duplicates = null;
    this.duplicatesAreCopies = false;
  }

  /**
   * A batch of records that stand for others too. It cannot be filled.
   *
   * @param duplicates for each record, the number and then the size of the others
   * @param asCopies whether the others are identical, and remain records of their own
   */
  public RecordBatch(
      Ordering ordering,
      byte[] bodies,
      int[] bounds,
      int[] encodedLengths,
      int[] duplicates,
      int count,
      boolean asCopies) {
    this.ordering = ordering;
    this.encoder = null;
    this.maxEncodedBytes = 0;
    this.bytes = bodies;
    this.bounds = bounds;
    this.encodedLengths = encodedLengths;
    this.encodedStarts = new int[0];
    this.duplicates = duplicates;
    this.duplicatesAreCopies = asCopies;
    this.count = count;
  }

  /**
   * Takes as many whole records from the range as fit, and returns where the rest begins.
   *
   * @param place that of {@code data[0]} in the job's input
   * @param isEnd whether the split ends with the range
   */
  public int fill(RecordFormat format, byte[] data, int from, int to, long place, boolean isEnd) {
    bytes = data;
    dataPlace = place;
    if (encoder != null) {
      return encodeAll(encoder, format, data, from, to, isEnd);
    }
    count =
        isEnd ? format.frameToEnd(data, from, to, bounds) : format.frame(data, from, to, bounds);
    readStatistics = ReadStatistics.of(new Amount(count, (long) bounds[count] - from));
    return bounds[count];
  }

  /**
   * Where a record starts in the job's input. It is known until a record has been {@link #move
   * moved}.
   */
  public long place(int record) {
    return dataPlace + (encoder == null ? bounds[record] : encodedStarts[record]);
  }

  /**
   * Gives a record a number that is not higher, to close the gap that dropped records have left.
   * Records must be moved in their order, and the batch then {@link #truncate truncated}.
   */
  public void move(int record, int newNumber) {
    if (newNumber < record) {
      int length = to(record) - bodyFrom(record);
      System.arraycopy(bytes, bodyFrom(record), bytes, bounds[newNumber], length);
      bounds[newNumber + 1] = bounds[newNumber] + length;
      if (encoder != null) {
        encodedLengths[newNumber] = encodedLengths[record];
      }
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

  /** Where the {@link Groups group} of a record's key ends. */
  public int groupTo(int record) {
    return Groups.end(bytes, keyFrom(record), keyTo(record));
  }

  public boolean haveSameGroup(int a, int b) {
    int length = groupTo(a) - keyFrom(a);
    return length <= keyTo(b) - keyFrom(b)
        && KeyPrefix.sharedBytes(bytes, keyFrom(a), bytes, keyFrom(b), length) == length;
  }

  /** Says that the next fill is the first of a split. */
  public void startSplit() {
    if (encoder != null) {
      encoder.startSplit();
    }
  }

  /** Adds to its statistics that so many records have an anomaly, from one record on. */
  public void mark(Anomaly kind, long records, int first) {
    readStatistics =
        readStatistics.plus(
            new ReadStatistics(
                Amount.NONE,
                0,
                true,
                List.of(),
                List.of(new ReadStatistics.Count(kind, records, place(first))),
                List.of()));
  }

  /**
   * How a record compares with the one before it, which for the first has this key, if there is
   * one.
   */
  public int compareWithPrevious(int record, byte @Nullable [] lastKey) {
    return record > 0
        ? compareKeys(record, record - 1)
        : lastKey == null ? 1 : compareKey(0, lastKey);
  }

  public byte[] copyKey(int record) {
    return Arrays.copyOfRange(bytes, keyFrom(record), keyTo(record));
  }

  public void dropFirst(int records) {
    for (int record = records; record < count && records > 0; record++) {
      move(record, record - records);
    }
    count -= records;
  }

  public boolean duplicatesAreCopies() {
    return duplicatesAreCopies;
  }

  public void truncate(int newCount) {
    count = newCount;
  }

  /** How many other records this one stands for. */
  public int duplicates(int record) {
    return duplicates == null ? 0 : duplicates[2 * record];
  }

  /** The size of the other records that this one stands for. */
  public int duplicateBytes(int record) {
    return duplicates == null ? 0 : duplicates[2 * record + 1];
  }

  /** The records that a range of {@code order} names, with those that they stand for. */
  public Amount amount(int[] order, int from, int to) {
    long records = 0;
    long size = 0;
    for (int i = from; i < to; i++) {
      records += 1L + duplicates(order[i]);
      size += (long) to(order[i]) - recordFrom(order[i]) + duplicateBytes(order[i]);
    }
    return new Amount(records, size);
  }

  public int capacity() {
    return bounds.length - 1;
  }

  /** Whether the last fill took as many records as there is room for. */
  public boolean isFull() {
    return count == capacity();
  }

  /** What the last fill noticed, and how many records it took. */
  public ReadStatistics readStatistics() {
    return readStatistics;
  }

  public int count() {
    return count;
  }

  public byte[] bytes() {
    return bytes;
  }

  public int bodyFrom(int record) {
    return bounds[record];
  }

  public int recordFrom(int record) {
    return bounds[record] + encodedLength(record);
  }

  /** Where both the body and the record end. */
  public int to(int record) {
    return bounds[record + 1];
  }

  public int keyFrom(int record) {
    return bounds[record] + ordering.skip();
  }

  public int keyTo(int record) {
    return ordering.coversRecord()
        ? bounds[record + 1] - ordering.trim()
        : recordFrom(record) - (ordering.hasSpelling() ? Integer.BYTES : 0);
  }

  public int encodedLength(int record) {
    return encodedLengths.length == 0 ? 0 : encodedLengths[record];
  }

  public long prefixMask() {
    return ordering.prefixMask();
  }

  public int compareKey(int record, byte[] key) {
    return ordering.compare(bytes, keyFrom(record), keyTo(record), key, 0, key.length);
  }

  public int compareKeys(int a, int b) {
    return ordering.compare(bytes, keyFrom(a), keyTo(a), bytes, keyFrom(b), keyTo(b));
  }

  /** Compares by key and then by position, so that no two records are equal. */
  public int compare(int a, int b) {
    int order = compareKeys(a, b);
    return order != 0 ? order : a - b;
  }

  /** Returns where the records that it has not taken begin. */
  private int encodeAll(
      KeyEncoder keys, RecordFormat format, byte[] data, int start, int end, boolean isEnd) {
    encoded.truncate(0);
    encoded.reserve(Math.min(maxEncodedBytes, (end - start) * 5L / 4));
    anomalies.clear();
    count = 0;
    skippedBytes = 0;
    int from = start;
    for (int found = 1; found > 0 && hasRoom(); ) {
      found = format.headerBytes() > 0 ? 0 : keys.frame(data, from, end, framed);
      if (found == 0) {
        found =
            isEnd
                ? format.frameToEnd(data, from, end, framed)
                : format.frame(data, from, end, framed);
      }
      from = encodeGroup(keys, format, data, found);
    }
    bytes = encoded.bytes();
    readStatistics =
        new ReadStatistics(
            new Amount(count, from - start - skippedBytes),
            skippedBytes,
            true,
            keys.foundColumns(),
            new ArrayList<>(anomalies),
            keys.takeEvidence());
    return from;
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
        encode(
            keys,
            role,
            data,
            from,
            to,
            header > 0
                ? FramedFormat.position(data, framed[next])
                : countsLines ? nextLine : dataPlace + from);
      }
      nextLine += spansLines ? format.countLines(data, from, to) : 1;
    }
    skippedBytes += (long) next * header;
    return framed[next];
  }

  private boolean hasRoom() {
    return count == 0 || (count < capacity() && encoded.length() < maxEncodedBytes);
  }

  private void encode(
      KeyEncoder keys, RecordFormat.Role role, byte[] data, int from, int to, long position) {
    KeyLayout layout = ordering.layout();
    if (layout.carriesPosition()) {
      encoded.putBytes(position, Long.BYTES);
    }
    int keyStart = encoded.length();
    if (role == RecordFormat.Role.SORTED) {
      keys.encode(data, from, to, dataPlace + from, encoded);
      layout.endKey(position, encoded);
    } else {
      encodeUnsorted(role, dataPlace + from);
    }
    if (layout.hasGroup()
        && encoded.length() - keyStart > Groups.MAX_BYTES
        && Groups.end(encoded.bytes(), keyStart, encoded.length()) - keyStart > Groups.MAX_BYTES) {
      throw new BadRecordException(
          from, "the key of --per takes more than the limit of " + Groups.MAX_BYTES + " bytes");
    }
    if (!encoded.anomalies().isEmpty()) {
      countAnomalies(from);
    }
    encodedStarts[count] = from;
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

  private void countAnomalies(int position) {
    for (Anomaly kind : encoded.anomalies()) {
      int known = 0;
      while (known < anomalies.size() && !anomalies.get(known).kind().equals(kind)) {
        known++;
      }
      if (known == anomalies.size()) {
        anomalies.add(new ReadStatistics.Count(kind, 0, dataPlace + position));
      }
      anomalies.set(
          known,
          new ReadStatistics.Count(
              kind, anomalies.get(known).count() + 1, anomalies.get(known).first()));
    }
    encoded.anomalies().clear();
  }
}
