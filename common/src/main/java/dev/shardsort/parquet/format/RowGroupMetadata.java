package dev.shardsort.parquet.format;

import java.util.ArrayList;
import java.util.List;

/** What a footer says of one row group. */
public record RowGroupMetadata(long rows, List<ChunkMetadata> chunks) {
  /**
   * Reads a RowGroup of a file that has so many columns, and whose pages end at {@code dataEnd}.
   */
  public static RowGroupMetadata read(ByteCursor in, int columns, long dataEnd) {
    long rows = -1;
    List<ChunkMetadata> chunks = new ArrayList<>();
    for (ThriftStruct fields = new ThriftStruct(in); fields.next(); ) {
      if (fields.id() == 1) {
        int count = fields.structs();
        ParquetException.check(
            chunks.size() + count <= columns, "a row group has more columns than the schema");
        for (int i = 0; i < count; i++) {
          chunks.add(ChunkMetadata.read(new ThriftStruct(in), dataEnd));
        }
      } else if (fields.id() == 3) {
        rows = fields.number();
      }
    }
    ParquetException.check(rows >= 0, "a row group has no number of rows");
    ParquetException.check(rows == 0 || chunks.size() == columns, "a row group lacks columns");
    for (ChunkMetadata chunk : chunks) {
      ParquetException.check(
          chunk.values() >= rows && (rows > 0 || chunk.values() == 0),
          "a column does not have the rows of its row group");
    }
    return new RowGroupMetadata(rows, chunks);
  }
}
