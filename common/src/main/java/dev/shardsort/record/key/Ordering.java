package dev.shardsort.record.key;

import dev.shardsort.storage.PageStore;
import dev.shardsort.support.bytes.ByteSource;
import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What a record's key is. Keys compare as unsigned bytes, and a prefix comes first.
 *
 * <p>A record is kept as a <em>body</em>: its encoded key, if there is an encoder, and then the
 * record itself. The key is a range of the body, so a record that is its own key, or that breaks
 * ties of encoded keys, is not stored twice.
 *
 * @param encoders makes an encoder for each thread, if keys are encoded
 * @param coversRecord whether the key goes on into the record, or is the encoded part alone
 * @param skip bytes of the body before the key
 * @param trim bytes after a key that covers the record, such as a line's terminator
 * @param descending whether greater keys come first; equal keys keep their order either way
 * @param hasSpelling whether the encoded part ends in a {@link Spelling}
 */
public record Ordering(
    @Nullable Supplier<KeyEncoder> encoders,
    boolean coversRecord,
    int skip,
    int trim,
    boolean descending,
    boolean hasSpelling,
    KeyLayout layout) {
  /** All keys are equal. */
  public static final Ordering NONE =
      ofEncoded(() -> (record, from, to, key) -> key.put(KeyEncoder.SORTED));

  public Ordering(
      @Nullable Supplier<KeyEncoder> encoders,
      boolean coversRecord,
      int skip,
      int trim,
      boolean descending,
      boolean hasSpelling) {
    this(encoders, coversRecord, skip, trim, descending, hasSpelling, KeyLayout.PLAIN);
  }

  /** The key is the record's own bytes, less some at each end. */
  public static Ordering ofBytes(int skip, int trim, boolean descending) {
    return new Ordering(null, true, skip, trim, descending, false);
  }

  /** The key is what the encoders write, and nothing else. */
  public static Ordering ofEncoded(Supplier<KeyEncoder> encoders) {
    return new Ordering(encoders, false, 0, 0, false, false);
  }

  /** This ordering, with room in each body for what a pass adds. */
  public Ordering with(KeyLayout added) {
    if (!added.carriesPosition()) {
      return new Ordering(encoders, coversRecord, skip, trim, descending, hasSpelling, added);
    }
    // A key that starts inside its record is copied, so that it follows the position.
    Supplier<KeyEncoder> own =
        () -> (record, from, to, key) -> key.put(record, from + skip, skip > 0 ? to - trim : from);
    return new Ordering(
        encoders != null ? encoders : own,
        coversRecord && skip == 0,
        Long.BYTES,
        trim,
        descending,
        hasSpelling,
        added);
  }

  /**
   * This ordering of lines, within the groups that other encoders write. Those must write no zero.
   */
  public Ordering within(Supplier<KeyEncoder> groups) {
    Supplier<KeyEncoder> both =
        () -> {
          KeyEncoder group = groups.get();
          KeyEncoder rest = encoders == null ? null : encoders.get();
          return (line, from, to, key) -> {
            group.encode(line, from, to, key);
            key.put(0);
            if (rest != null) {
              rest.encode(line, from, to, key);
            }
          };
        };
    return new Ordering(both, coversRecord, skip, trim, descending, hasSpelling);
  }

  public boolean isEncoded() {
    return encoders != null;
  }

  /** The size of the key in a body. */
  public int keyLength(int bodyLength, int encodedLength) {
    return coversRecord
        ? bodyLength - skip - trim
        : encodedLength - skip - (hasSpelling ? Integer.BYTES : 0);
  }

  /** The mask to XOR with a {@link KeyPrefix prefix}, so that prefixes ascend in this ordering. */
  public long prefixMask() {
    return descending ? (1L << KeyPrefix.BITS) - 1 : 0;
  }

  /** Compares two keys. */
  public int compare(byte[] a, int aFrom, int aTo, byte[] b, int bFrom, int bTo) {
    int order = Arrays.compareUnsigned(a, aFrom, aTo, b, bFrom, bTo);
    return descending ? -order : order;
  }

  /** Compares two keys that each fill an array. */
  public int compare(byte[] a, byte[] b) {
    return compare(a, 0, a.length, b, 0, b.length);
  }

  /** Compares two keys that may be too long to load, a page at a time. */
  public int compare(ByteSource a, ByteSource b) {
    for (long at = 0; ; at += PageStore.PAGE_BYTES) {
      long end = at + PageStore.PAGE_BYTES;
      int order =
          compare(
              a.toArray(at, Math.min(a.length(), end)), b.toArray(at, Math.min(b.length(), end)));
      if (order != 0 || a.length() < end) {
        return order;
      }
    }
  }
}
