package dev.shardsort.record;

import dev.shardsort.record.format.RecordFormat;
import dev.shardsort.record.key.Anomaly;
import dev.shardsort.record.key.KeyBuffer;
import dev.shardsort.record.key.KeyEncoder;
import dev.shardsort.record.key.Ordering;
import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Records whose {@link Ordering bodies} lie one after another in a padded array: the input's own
 * array, or with encoded keys a copy. One instance is filled again and again.
 */
public final class RecordBatch {
  private final Ordering ordering;
  private final @Nullable KeyEncoder encoder;
  private final int maxEncodedBytes;
  private final KeyBuffer encoded = new KeyBuffer();
  private final int[] bounds;
  private final int[] encodedLengths;
  private byte[] bytes = new byte[0];
  private @Nullable Duplicates duplicates;
  private int count;
  private boolean full;
  private ReadStatistics readStatistics = ReadStatistics.NONE;

  /** With encoded keys it takes no further record once its bodies fill {@code maxEncodedBytes}. */
  public RecordBatch(Ordering ordering, int capacity, int maxEncodedBytes) {
    Supplier<KeyEncoder> encoders = ordering.encoders();
    this.ordering = ordering;
    this.encoder = encoders == null ? null : encoders.get();
    this.maxEncodedBytes = maxEncodedBytes;
    this.bounds = new int[capacity + 1];
    this.encodedLengths = new int[encoders == null ? 0 : capacity];
  }

  /** Takes as many whole records from the range as fit, and returns where the rest begins. */
  public int fill(RecordFormat format, byte[] data, int from, int to) {
    bytes = data;
    count = format.frame(data, from, to, bounds);
    full = count == capacity();
    return encoder == null ? bounds[count] : encodeAll(encoder, format, data);
  }

  /**
   * Keeps the first record of each key, to stand for later ones, and closes the gaps in the array.
   * Returns how many records went. It is to be called after every fill, or never.
   */
  public int combineDuplicates() {
    if (duplicates == null) {
      duplicates = new Duplicates(this, ordering);
    }
    duplicates.clear();
    int kept = 0;
    for (int record = 0; record < count; record++) {
      kept = combine(duplicates, record, kept);
    }
    int combined = count - kept;
    count = kept;
    return combined;
  }

  /** How many other records this one stands for. */
  public int duplicates(int record) {
    return duplicates == null ? 0 : duplicates.count(record);
  }

  /** The size of those. */
  public int duplicateBytes(int record) {
    return duplicates == null ? 0 : duplicates.bytes(record);
  }

  public int capacity() {
    return bounds.length - 1;
  }

  /** Whether the last fill found as many records as there is room for. */
  public boolean isFull() {
    return full;
  }

  /** What the last fill noticed, with positions in its array. */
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
    return encoder == null ? 0 : encodedLengths[record];
  }

  public long prefixMask() {
    return ordering.prefixMask();
  }

  public boolean haveSameKey(int a, int b) {
    return Arrays.equals(bytes, keyFrom(a), keyTo(a), bytes, keyFrom(b), keyTo(b));
  }

  /** Compares by key and then by position, so that no two records are equal. */
  public int compare(int a, int b) {
    int order = ordering.compare(bytes, keyFrom(a), keyTo(a), bytes, keyFrom(b), keyTo(b));
    return order != 0 ? order : a - b;
  }

  /**
   * Returns the new number of records kept. Once one has gone, no boundary that is still needed is
   * overwritten.
   */
  private int combine(Duplicates known, int record, int kept) {
    int earlier = known.find(record, kept);
    if (earlier != Duplicates.NONE) {
      known.add(earlier, to(record) - recordFrom(record));
      return kept;
    }
    if (kept < record) {
      int length = to(record) - bodyFrom(record);
      System.arraycopy(bytes, bodyFrom(record), bytes, bounds[kept], length);
      bounds[kept + 1] = bounds[kept] + length;
      if (encoder != null) {
        encodedLengths[kept] = encodedLengths[record];
      }
    }
    return kept + 1;
  }

  /** Replaces the boundaries of the records with those of their bodies. */
  private int encodeAll(KeyEncoder keys, RecordFormat format, byte[] data) {
    int framed = count;
    int from = bounds[0];
    encoded.truncate(0);
    encoded.reserve(Math.min(maxEncodedBytes, (bounds[framed] - from) * 5L / 4));
    bounds[0] = 0;
    readStatistics = ReadStatistics.NONE;
    count = 0;
    for (int next = 1;
        next <= framed && (count == 0 || encoded.length() < maxEncodedBytes);
        next++) {
      int to = bounds[next];
      if (format.isSkipped(data, from, to)) {
        readStatistics = readStatistics.plus(ReadStatistics.skipped(to - from), 0);
      } else {
        encode(keys, data, from, to);
      }
      from = to;
    }
    bytes = encoded.bytes();
    readStatistics = readStatistics.plus(ReadStatistics.found(keys.foundColumns()), 0);
    return from;
  }

  private void encode(KeyEncoder keys, byte[] data, int from, int to) {
    keys.encode(data, from, to, encoded);
    if (!encoded.anomalies().isEmpty()) {
      countAnomalies(from);
    }
    encodedLengths[count] = encoded.length() - bounds[count];
    encoded.put(data, from, to);
    bounds[++count] = encoded.length();
  }

  private void countAnomalies(int position) {
    for (Anomaly anomaly : encoded.anomalies()) {
      readStatistics = readStatistics.plus(ReadStatistics.of(anomaly), position);
    }
    encoded.anomalies().clear();
  }
}
