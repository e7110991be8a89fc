package dev.shardsort.record.table;

import dev.shardsort.options.CellSyntax;
import dev.shardsort.options.Dialect;
import java.util.ArrayList;
import java.util.List;

/** Cells that stand one after another, and are found by their number from 0. */
public abstract class NumberedCells implements RowCells {
  static final byte QUOTE = '"';

  /** The cells of a dialect that has columns, which JSON does not. */
  public static NumberedCells of(Dialect dialect, boolean suspectsEscapes) {
    CellSyntax syntax = dialect.cells();
    return switch (syntax.spacing()) {
      case ALIGNED -> new AlignedCells(syntax);
      case BLANKS -> new BlankSeparatedCells(syntax);
      default ->
          syntax.escapes()
                  || syntax.spacing() != CellSyntax.Spacing.NONE
                  || !syntax.hasSimpleDelimiter()
              ? new EscapedCsvCells(dialect)
              : new CsvCells(dialect, suspectsEscapes);
    };
  }

  /**
   * Reads cell {@code index}, which starts at {@code start}. Returns the next cell's start, or a
   * position beyond {@code to} after the last cell.
   */
  abstract int read(byte[] row, int from, int to, int start, int index, Cell cell);

  @Override
  public final Finder finder(String place) {
    String[] numbers = place.split("\\+");
    int first = Integer.parseInt(numbers[0]);
    return numbers.length == 1
        ? finder(first)
        : new DateInCells(this, first, Integer.parseInt(numbers[1]), Integer.parseInt(numbers[2]));
  }

  Finder finder(int wanted) {
    return (row, from, to, cell) -> {
      int index = 0;
      for (int start = from; index <= wanted && start <= to; index++) {
        start = read(row, from, to, start, index, cell);
      }
      if (index <= wanted) {
        cell.setAbsent();
      }
    };
  }

  /** All cells of a row. */
  public final List<String> split(byte[] row, int from, int to) {
    List<String> cells = new ArrayList<>();
    Cell cell = new Cell();
    for (int start = from; start <= to; ) {
      start = read(row, from, to, start, cells.size(), cell);
      cells.add(cell.toString());
    }
    return cells;
  }

  /** Whether every cell that starts with a quote also ends with one. */
  public boolean isWellQuoted(byte[] row, int from, int to) {
    return true;
  }
}
