package dev.shardsort.format;

import dev.shardsort.SortException;
import dev.shardsort.storage.ByteSource;
import dev.shardsort.storage.Lanes;

/** Binary records of one size, with nothing between them. */
public final class FixedRecords implements RecordFormat {
  private final int recordBytes;

  public FixedRecords(int recordBytes) {
    this.recordBytes = recordBytes;
  }

  @Override
  public int frame(byte[] bytes, int from, int to, int[] bounds) {
    int count = Math.min((to - from) / recordBytes, bounds.length - 1);
    for (int i = 0; i <= count; i++) {
      bounds[i] = from + i * recordBytes;
    }
    return count;
  }

  @Override
  public long[] cut(ByteSource input, int shards, Lanes lanes) {
    long[] borders = new long[shards + 1];
    for (int k = 1; k <= shards; k++) {
      borders[k] = RecordFormat.share(input.length() / recordBytes, k, shards) * recordBytes;
    }
    return borders;
  }

  @Override
  public byte[] completion(String name, long length, byte[] tail) {
    if (length % recordBytes != 0) {
      throw new SortException(
          SortException.Kind.INPUT,
          name
              + ": record "
              + (length / recordBytes + 1)
              + " is cut off after "
              + length % recordBytes
              + " of "
              + recordBytes
              + " bytes; check the file and --record-size");
    }
    return new byte[0];
  }
}
