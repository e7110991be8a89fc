package dev.shardsort.record.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shardsort.options.CellType;
import dev.shardsort.record.RecordBatch;
import dev.shardsort.record.key.ColumnEvidence;
import dev.shardsort.record.key.ColumnEvidence.Seen;
import dev.shardsort.support.bytes.Hashes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** Gathers one column's {@link ColumnEvidence} on one thread. */
final class ColumnSurvey {
  /**
   * A split's first cells all join the sample, so that a column with few values has them all there.
   */
  private static final int FIRST_CELLS = 256;

  /** No value is longer. */
  private static final int MAX_TEXT_BYTES = 128;

  private static final int SLOTS = 2048;

  private final boolean hasForms;
  private final boolean isTime;
  private final double rateScale;
  private final long[] forms;
  private final List<Seen> sample = new ArrayList<>();
  private final List<Seen> fitting = new ArrayList<>();
  private final List<Seen> misfits = new ArrayList<>();
  private int cells;
  private int fittingForms;
  private int misfitForms;

  ColumnSurvey(CellType type, int rowBytes) {
    this.hasForms = type != CellType.TEXT;
    this.isTime = type == CellType.DATE || type == CellType.DURATION;
    this.rateScale = 2.0 * ColumnEvidence.SAMPLED_CELLS * rowBytes * Long.MAX_VALUE;
    this.forms = new long[SLOTS];
  }

  void startSplit() {
    Arrays.fill(forms, 0);
    cells = 0;
    fittingForms = 0;
    misfitForms = 0;
  }

  /**
   * Takes a filled cell. The chance that it is kept falls with its place, and is always about twice
   * what a sample of the rows so far would need. So the sample needs no count of all rows.
   */
  void add(Cell cell, long place, boolean fits) {
    long rank = Hashes.mix(place + 1) >>> 1;
    if (cells < FIRST_CELLS
        || (double) rank * (double) (place % RecordBatch.PLACES_PER_INPUT) < rateScale) {
      cells = Math.min(FIRST_CELLS, cells + 1);
      sample.add(seen(rank, cell));
    }
    if (hasForms) {
      addForm(cell, fits);
    }
  }

  /** Notes a cell if it is the first of its form. */
  void addForm(Cell cell, boolean fits) {
    long form = CellForm.of(cell, isTime) << 2 | (fits ? 1 : 2);
    int slot = (int) (form >>> Integer.SIZE) & (SLOTS - 1);
    for (; forms[slot] != form; slot = (slot + 1) & (SLOTS - 1)) {
      if (forms[slot] == 0) {
        addNewForm(cell, fits, form, slot);
        return;
      }
    }
  }

  boolean hasNews() {
    return !sample.isEmpty() || !fitting.isEmpty() || !misfits.isEmpty();
  }

  ColumnEvidence take() {
    return new ColumnEvidence(take(sample), take(fitting), take(misfits));
  }

  private void addNewForm(Cell cell, boolean fits, long form, int slot) {
    if (fits
        ? fittingForms < ColumnEvidence.MAX_FITTING
        : misfitForms < ColumnEvidence.MAX_MISFITS) {
      forms[slot] = form;
      fittingForms += fits ? 1 : 0;
      misfitForms += fits ? 0 : 1;
      (fits ? fitting : misfits).add(seen(form, cell));
    }
  }

  private static List<Seen> take(List<Seen> cells) {
    cells.sort(Comparator.comparingLong(Seen::rank));
    List<Seen> lowest =
        new ArrayList<>(cells.subList(0, Math.min(cells.size(), ColumnEvidence.SAMPLED_CELLS)));
    cells.clear();
    return lowest;
  }

  private static Seen seen(long rank, Cell cell) {
    return new Seen(
        rank,
        new String(
            cell.bytes(), cell.from(), Math.min(MAX_TEXT_BYTES, cell.to() - cell.from()), UTF_8),
        cell.isJsonNumber());
  }
}
