package dev.shardsort.parquet;

import dev.shardsort.SortException;
import dev.shardsort.input.detect.Header;
import dev.shardsort.options.CellType;
import dev.shardsort.options.ColumnSpec;
import dev.shardsort.options.Setting;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortColumn;
import dev.shardsort.options.SortOptions;
import dev.shardsort.options.ValueStyle;
import dev.shardsort.parquet.schema.Column;
import dev.shardsort.parquet.schema.ValueText;
import dev.shardsort.parquet.schema.ValueType;
import dev.shardsort.support.text.Printable;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * The order of a row's cells, and the columns that the user has named. Those come first, so that a
 * key is found at once.
 *
 * @param keys each has the number of its cell for a place, and an inferred type if its own order
 *     counts
 */
record RowLayout(List<Table.Leaf> leaves, List<SortColumn> keys) {
  private static final Set<ValueType.Kind> NUMBERS =
      Set.of(
          ValueType.Kind.SIGNED,
          ValueType.Kind.UNSIGNED,
          ValueType.Kind.FLOAT,
          ValueType.Kind.DECIMAL);
  private static final Set<ValueType.Kind> TIMES =
      Set.of(
          ValueType.Kind.DATE, ValueType.Kind.TIME, ValueType.Kind.TIMESTAMP, ValueType.Kind.INT96);

  static RowLayout of(Table table, SortOptions options, String input) {
    Builder layout = new Builder(table.leaves(), options, input);
    layout.add(Settings.PARTITION_BY, SortColumn.Role.PARTITION);
    layout.add(Settings.PER, SortColumn.Role.GROUP);
    layout.add(Settings.BY, SortColumn.Role.ORDER);
    layout.inRow.addAll(
        table.leaves().stream().filter(leaf -> !layout.inRow.contains(leaf)).toList());
    return new RowLayout(layout.inRow, layout.keys);
  }

  Table.Leaf leafOf(SortColumn key) {
    return leaves.get(Integer.parseInt(key.place()));
  }

  List<Column> columns() {
    return new ArrayList<>(leaves.stream().map(Table.Leaf::column).toList());
  }

  private static final class Builder {
    private final List<Table.Leaf> all;
    private final List<String> names;
    private final SortOptions options;
    private final String input;
    private final List<Table.Leaf> inRow = new ArrayList<>();
    private final List<SortColumn> keys = new ArrayList<>();

    Builder(List<Table.Leaf> all, SortOptions options, String input) {
      this.all = all;
      this.names = all.stream().map(leaf -> leaf.column().name()).toList();
      this.options = options;
      this.input = input;
    }

    void add(Setting<String> option, SortColumn.Role role) {
      for (String text : options.all(option)) {
        for (ColumnSpec by : ColumnSpec.read(text, name -> !matches(name).isEmpty())) {
          Table.Leaf leaf = find(by);
          if (!inRow.contains(leaf)) {
            inRow.add(leaf);
          }
          SortColumn reading =
              role == SortColumn.Role.PARTITION
                  ? partition(by, leaf.column())
                  : reading(by, leaf.column());
          boolean isOwnOrder = reading.type() == CellType.TEXT && by.type() != CellType.TEXT;
          keys.add(
              reading.of(
                  isOwnOrder ? new ColumnSpec(by.column(), null, by.descending()) : by,
                  String.valueOf(inRow.indexOf(leaf)),
                  role));
        }
      }
    }

    /** By its name, or else by the number of a field of the root. */
    private List<Table.Leaf> matches(String name) {
      List<Table.Leaf> found = Header.find(names, name).stream().map(all::get).toList();
      List<String> fields = all.stream().map(leaf -> leaf.id().field()).distinct().toList();
      int number = ColumnSpec.numberOf(name);
      if (!found.isEmpty()) {
        return found;
      }
      return all.stream()
          .filter(
              leaf ->
                  leaf.column().name().startsWith(name + ".")
                      || (number > 0
                          && number <= fields.size()
                          && leaf.id().field().equals(fields.get(number - 1))))
          .toList();
    }

    private Table.Leaf find(ColumnSpec by) {
      List<Table.Leaf> found = matches(by.column());
      if (found.isEmpty()) {
        throw Header.unknown(by.column(), input, names, "");
      }
      Column first = found.get(0).column();
      if (found.stream().allMatch(leaf -> leaf.column().isRepeated())) {
        throw refusal(by, "is a list or a map, or lies in one, so a row has no one value of it");
      }
      if (found.size() > 1) {
        throw refusal(
            by,
            found.get(1).column().name().equals(first.name())
                ? "is there twice; give its number"
                : (first.path().size() > 1 ? "is a struct" : "could mean several")
                    + "; name one of "
                    + Header.list(found.stream().map(leaf -> leaf.column().name()).toList()));
      }
      if (first.type().kind() == ValueType.Kind.UNORDERED && by.type() != CellType.TEXT) {
        throw refusal(by, "has a type without an order; add :text to sort by its bytes");
      }
      return found.get(0);
    }

    private SortColumn partition(ColumnSpec by, Column column) {
      if (by.type() != null || by.descending()) {
        throw SortException.usage(
            "a value of --partition-by stays text, so give it no type or direction");
      }
      if (column.path().size() > 1 || !ValueText.exists(column.type())) {
        throw refusal(
            by,
            "cannot be a folder's name, since it "
                + (column.path().size() > 1 ? "lies in a struct" : "has no text"));
      }
      return SortColumn.reading(CellType.TEXT, ValueStyle.USUAL, column.name());
    }

    /**
     * Nothing is guessed from a string. It is read as the options say, or else with a decimal point
     * and its year first.
     */
    private SortColumn reading(ColumnSpec by, Column column) {
      CellType given = by.type();
      ValueType.Kind kind = column.type().kind();
      boolean isOwn =
          (given == CellType.TEXT
                  && column.type().isBytes()
                  && kind != ValueType.Kind.DECIMAL
                  && kind != ValueType.Kind.FLOAT)
              || (given == CellType.NUM && NUMBERS.contains(kind))
              || (given == CellType.DATE && TIMES.contains(kind));
      if (given == null || isOwn) {
        return SortColumn.reading(CellType.TEXT);
      }
      if (!column.type().mayBeText()) {
        throw refusal(
            by,
            "is "
                + Setting.nameOf(kind)
                + ", and :"
                + Setting.nameOf(given)
                + " is for strings; leave the type out");
      }
      if (given == CellType.LISTED) {
        return SortColumn.reading(
            given,
            ValueStyle.USUAL,
            options
                .get(Settings.LISTED_VALUES)
                .orElseThrow(() -> refusal(by, "needs its order from --value-list FILE")));
      }
      ValueStyle style =
          given == CellType.DATE
              ? options.has(Settings.DATE_FORMAT) ? ValueStyle.PATTERN : ValueStyle.YEAR_FIRST
              : options.get(Settings.DECIMAL).orElse(".").equals(",")
                  ? ValueStyle.DECIMAL_COMMA
                  : ValueStyle.USUAL;
      return SortColumn.reading(given, style, "");
    }

    private SortException refusal(ColumnSpec by, String problem) {
      return SortException.usage(input + ": column '" + Printable.of(by.column()) + "' " + problem);
    }
  }
}
