package dev.shardsort.parquet.format;

/**
 * What a footer says of one column in one row group. Positions are in its file.
 *
 * @param values with those that are null
 * @param valueBytes the size of all its byte arrays, or 0 if the file does not say
 * @param min empty if the file does not say, as is {@code max}
 * @param indexEnd where the last of its page indexes and its bloom filter ends, as far as the file
 *     says
 */
public record ChunkMetadata(
    PageCodec codec,
    long values,
    long from,
    long to,
    long uncompressedBytes,
    long valueBytes,
    byte[] min,
    byte[] max,
    boolean hasBloomFilter,
    long indexEnd) {

  /** Reads a ColumnChunk of a file whose pages end at {@code dataEnd}. */
  static ChunkMetadata read(ThriftStruct chunk, long dataEnd) {
    // The numbers of both structs, by the ids of their fields.
    long[] outer = new long[8];
    long[] inner = new long[16];
    byte[][] bounds = {new byte[0], new byte[0]};
    long valueBytes = 0;
    while (chunk.next()) {
      switch (chunk.id()) {
        case 1 -> {
          if (chunk.binary().length > 0) {
            throw new ParquetException("its columns are in other files; name those");
          }
        }
        case 3 -> valueBytes = readMetadata(chunk.struct(), inner, bounds);
        case 4, 5, 6, 7 -> outer[chunk.id()] = chunk.number();
        case 8, 9 -> throw ParquetException.encrypted();
        default -> {}
      }
    }
    long values = inner[5];
    long storedBytes = inner[7];
    long firstData = inner[9];
    long dictionary = inner[11];
    long bloomFilter = inner[14];
    // Some writers give 0 for a page that the chunk does not have.
    long from =
        dictionary > 0 && (dictionary < firstData || firstData <= 0) ? dictionary : firstData;
    ParquetException.check(
        values == 0
            || (values > 0
                && from >= FileFooter.MAGIC.length()
                && storedBytes > 0
                && storedBytes <= dataEnd - from),
        "a column lies outside the file");
    return new ChunkMetadata(
        PageCodec.of(inner[4]),
        values,
        values == 0 ? 0 : from,
        values == 0 ? 0 : from + storedBytes,
        Math.max(0, inner[6]),
        Math.max(0, valueBytes),
        bounds[0],
        bounds[1],
        bloomFilter > 0,
        Math.max(bloomFilter + inner[15], Math.max(outer[4] + outer[5], outer[6] + outer[7])));
  }

  /** Reads a ColumnMetaData, and returns the size of its values. */
  private static long readMetadata(ThriftStruct metadata, long[] numbers, byte[][] bounds) {
    long valueBytes = 0;
    while (metadata.next()) {
      switch (metadata.id()) {
        case 4, 5, 6, 7, 9, 11, 14 -> numbers[metadata.id()] = metadata.number();
        // One writer has used this field for a list.
        case 15 -> numbers[15] = metadata.isNumber() ? metadata.number() : 0;
        case 12 -> {
          for (ThriftStruct statistics = metadata.struct(); statistics.next(); ) {
            if (statistics.id() == 5 || statistics.id() == 6) {
              bounds[6 - statistics.id()] = statistics.binary();
            }
          }
        }
        case 16 -> {
          for (ThriftStruct sizes = metadata.struct(); sizes.next(); ) {
            valueBytes = sizes.id() == 1 ? sizes.number() : valueBytes;
          }
        }
        default -> {}
      }
    }
    return valueBytes;
  }
}
