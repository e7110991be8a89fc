package dev.shardsort.format;

import static java.nio.charset.StandardCharsets.US_ASCII;
import dev.shardsort.storage.ByteSource;

/** Says where records end. A record includes its terminator, if the format has one. */
public interface RecordFormat {
  /**
   * Arrays given to formats and keys have this many spare bytes, so a word can be read anywhere.
   */
  int PADDING = Long.BYTES;

  /**
   * Finds the whole records in a range that starts with one, as many as {@code bounds} has room
   * for.
   *
   * @param bounds receives the borders: record i is {@code bounds[i]} to {@code bounds[i + 1]}
   * @return how many were found
   */
  int frame(byte[] bytes, int from, int to, int[] bounds);

  /** Cuts whole records into even shards: shard k is {@code result[k]} to {@code result[k + 1]}. */
  long[] cut(ByteSource input, int shards);

  /**
   * What must follow a file so that its last record is whole.
   *
   * @param tail the file's last bytes: {@link #PADDING} of them, or all
   * @throws SortException if nothing can make it whole
   */
  byte[] completion(String name, long length, byte[] tail);

  /** False only if no record can end in these bytes, wherever in the input they stand. */
  default boolean mayEndRecord(byte[] bytes, int from, int to) {
    return true;
  }

  /** What {@code --count} writes before a record. By default it is what {@code uniq -c} does. */
  default byte[] countLabel(long count) {
    String digits = Long.toString(count);
    return (" ".repeat(Math.max(0, 7 - digits.length())) + digits + " ").getBytes(US_ASCII);
  }

  /** The share {@code part / parts} of a total, rounded down, without overflow. */
  static long share(long total, long part, long parts) {
    return total / parts * part + total % parts * part / parts;
  }
}
