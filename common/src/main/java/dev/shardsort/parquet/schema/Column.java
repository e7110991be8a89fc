package dev.shardsort.parquet.schema;

import dev.shardsort.parquet.format.PageBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * A leaf of a schema.
 *
 * <p>While a table is sorted, a row is a cell for each column, one after another. A cell is the
 * definition level in one byte, unless that is always 0, and then the value if there is one. A
 * value of varying width follows its length, as a varint. A column with repetition has one such
 * entry for each of its items, and after each the repetition level of the next, which ends the cell
 * if it is 0.
 *
 * @param physicalType its number in a file
 * @param categories the values of a categorical, in their order
 * @param isRanked whether that order is the column's own
 */
public record Column(
    List<String> path,
    int physicalType,
    ValueType type,
    int maxDefinition,
    int maxRepetition,
    List<byte[]> categories,
    boolean isRanked) {
  public String name() {
    return String.join(".", path);
  }

  public boolean isRepeated() {
    return maxRepetition > 0;
  }

  public Column withCategories(List<byte[]> values, boolean ranked) {
    return new Column(
        path, physicalType, type, maxDefinition, maxRepetition, new ArrayList<>(values), ranked);
  }

  /** The cell of a row that lacks the column's field. */
  public byte[] nullCell() {
    return new byte[isRepeated() ? 2 : 1];
  }

  /** The cell that has a value, in a column without repetition. */
  public byte[] cellOf(byte[] value) {
    PageBuffer cell = new PageBuffer();
    if (maxDefinition > 0) {
      cell.put(maxDefinition);
    }
    if (type.width() == 0) {
      cell.putVarint(value.length);
    }
    cell.write(value);
    return cell.toArray();
  }
}
