package dev.shardsort.input.detect;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.shardsort.options.SortColumn;
import dev.shardsort.options.SortOptions;
import dev.shardsort.record.key.KeyBuffer;
import dev.shardsort.record.table.Cell;
import dev.shardsort.record.table.CellReader;
import dev.shardsort.support.text.Printable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Filled cells of one column, and what each way of reading makes of them. Most stand for the whole
 * column. The last may be rare ones, which count for so little that they only settle ties and show
 * that something occurs at all.
 */
final class ColumnSample {
  /** A reading that none of this many cells fits is not tried on the rest. */
  private static final int PROBED_CELLS = 40;

  private static final int USUAL_WEIGHT = 1 << 10;

  private final int usualCells;
  private final List<Cell> cells;
  private final List<String> texts = new ArrayList<>();
  private final SortOptions options;
  private final Map<SortColumn, List<String>> keysByReading = new HashMap<>();

  ColumnSample(List<Cell> cells, SortOptions options) {
    this(cells, List.of(), options);
  }

  ColumnSample(List<Cell> usual, List<Cell> rare, SortOptions options) {
    this.usualCells = usual.size();
    this.cells = new ArrayList<>(usual);
    cells.addAll(rare);
    this.options = options;
    cells.forEach(cell -> texts.add(cell.toString().strip()));
  }

  int size() {
    return cells.size();
  }

  /** The cells without blanks around them. */
  List<String> texts() {
    return texts;
  }

  /** The share of cells that match a pattern. */
  double share(String pattern) {
    Predicate<String> matches = Pattern.compile(pattern).asMatchPredicate();
    return shareOf(i -> matches.test(texts.get(i)));
  }

  /** The first cell that matches a pattern, which one must. */
  String example(String pattern) {
    return texts.stream()
        .filter(Pattern.compile(pattern).asMatchPredicate())
        .findFirst()
        .orElseThrow();
  }

  boolean hasDigits() {
    for (String text : texts) {
      if (ValueKinds.hasDigit(text)) {
        return true;
      }
    }
    return false;
  }

  /** Whether a few cells from all over the sample give a reading any chance. */
  boolean mayFit(SortColumn reading) {
    CellReader reader = CellReader.of(reading, options);
    for (int i = 0; i < size(); i += 1 + size() / PROBED_CELLS) {
      if (reader.read(cells.get(i), new KeyBuffer())) {
        return true;
      }
    }
    return false;
  }

  /** The share of cells that fit a reading. */
  double fits(SortColumn reading) {
    List<String> keys = keys(reading);
    return shareOf(i -> !keys.get(i).isEmpty());
  }

  /** Positive if more cells fit one reading than the other, and negative if fewer do. */
  int lead(SortColumn one, SortColumn other) {
    return Double.compare(fits(one), fits(other));
  }

  /** Whether two readings of one type take the same cells, and put them in the same order. */
  boolean agree(SortColumn one, SortColumn other) {
    return size() == 0
        || (one.type() == other.type()
            && shareOf(i -> keys(one).get(i).isEmpty() != keys(other).get(i).isEmpty()) == 0
            && !ordersDiffer(one, other));
  }

  /** The first cell to which two readings give different values. */
  Optional<String> disputed(SortColumn one, SortColumn other) {
    for (int i = 0; i < size(); i++) {
      if (!keys(one).get(i).equals(keys(other).get(i))) {
        return Optional.of(Printable.of(texts.get(i)));
      }
    }
    return Optional.empty();
  }

  /** Whether two readings put any two cells that fit both in opposite orders. */
  boolean ordersDiffer(SortColumn one, SortColumn other) {
    List<String> first = keys(one);
    List<String> second = keys(other);
    List<String> inFirstOrder =
        IntStream.range(0, size())
            .filter(i -> !first.get(i).isEmpty() && !second.get(i).isEmpty())
            .boxed()
            .sorted(Comparator.<Integer, String>comparing(first::get).thenComparing(second::get))
            .map(second::get)
            .toList();
    return !inFirstOrder.equals(inFirstOrder.stream().sorted().toList());
  }

  /** Each cell's key as a string that compares alike; empty where the cell does not fit. */
  List<String> keys(SortColumn reading) {
    List<String> keys = keysByReading.get(reading);
    if (keys == null) {
      CellReader reader = CellReader.of(reading, options);
      KeyBuffer key = new KeyBuffer();
      keys = new ArrayList<>();
      for (Cell cell : cells) {
        key.truncate(0);
        keys.add(
            reader.read(cell, key) ? new String(key.bytes(), 0, key.length(), ISO_8859_1) : "");
      }
      keysByReading.put(reading, keys);
    }
    return keys;
  }

  private double shareOf(IntPredicate counts) {
    long some = 0;
    long all = 0;
    for (int i = 0; i < size(); i++) {
      int weight = i < usualCells ? USUAL_WEIGHT : 1;
      all += weight;
      some += counts.test(i) ? weight : 0;
    }
    return (double) some / (double) Math.max(1, all);
  }
}
