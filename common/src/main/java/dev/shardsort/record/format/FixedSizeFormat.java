package dev.shardsort.record.format;

import dev.shardsort.SortException;
import dev.shardsort.support.bytes.ByteSource;

/** Binary records of one size, with nothing between them. */
public record FixedSizeFormat(int recordBytes) implements RecordFormat {

  @Override
  public int frame(byte[] bytes, int from, int to, int[] bounds) {
    int count = Math.min((to - from) / recordBytes, bounds.length - 1);
    for (int i = 0; i <= count; i++) {
      bounds[i] = from + i * recordBytes;
    }
    return count;
  }

  @Override
  public BoundaryFinder boundaries(ByteSource input) {
    return (known, wanted) -> (wanted / recordBytes + 1) * recordBytes;
  }

  @Override
  public long endOfWholeRecords(ByteSource file, long from) {
    return file.length() - (file.length() - from) % recordBytes;
  }

  @Override
  public byte[] missingEnding(String name, long length, byte[] tail) {
    if (length % recordBytes != 0) {
      throw SortException.input(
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
