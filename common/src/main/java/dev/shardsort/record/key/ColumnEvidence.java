package dev.shardsort.record.key;

import java.util.ArrayList;
import java.util.List;

/**
 * Some cells of one column, by which a guess at how to read it can be checked. Each list is ordered
 * by rank, and keeps the lowest.
 *
 * @param sample a uniform sample, ranked by a hash of the rows' places
 * @param fitting one cell of each form that fits the guess, however rare, ranked by a hash of the
 *     form
 * @param misfits one cell of each form that does not fit
 */
public record ColumnEvidence(List<Seen> sample, List<Seen> fitting, List<Seen> misfits) {
  public static final int SAMPLED_CELLS = 1000;
  public static final int MAX_FITTING = 600;
  public static final int MAX_MISFITS = 200;

  /** The start of a cell's text. */
  public record Seen(long rank, String text, boolean isJsonNumber) {}

  /** Whether every form that fits has a cell here. */
  public boolean hasAllForms() {
    return fitting.size() < MAX_FITTING;
  }

  /** Joins two lists that each have an entry for every column, or none. */
  public static List<ColumnEvidence> join(List<ColumnEvidence> some, List<ColumnEvidence> more) {
    if (some.isEmpty() || more.isEmpty()) {
      return some.isEmpty() ? more : some;
    }
    List<ColumnEvidence> all = new ArrayList<>();
    for (int i = 0; i < some.size(); i++) {
      ColumnEvidence one = some.get(i);
      ColumnEvidence other = more.get(i);
      all.add(
          new ColumnEvidence(
              lowest(one.sample, other.sample, SAMPLED_CELLS),
              lowest(one.fitting, other.fitting, MAX_FITTING),
              lowest(one.misfits, other.misfits, MAX_MISFITS)));
    }
    return all;
  }

  private static List<Seen> lowest(List<Seen> some, List<Seen> more, int most) {
    if (more.isEmpty()) {
      return some;
    }
    List<Seen> all = new ArrayList<>();
    for (int i = 0, j = 0; all.size() < most && (i < some.size() || j < more.size()); ) {
      int order =
          i == some.size()
              ? 1
              : j == more.size() ? -1 : Long.compare(some.get(i).rank, more.get(j).rank);
      all.add(order <= 0 ? some.get(i) : more.get(j));
      i += order <= 0 ? 1 : 0;
      j += order >= 0 ? 1 : 0;
    }
    return all;
  }
}
