package dev.shardsort.reduce;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The rows that {@code -u} or {@code --count} took for duplicates of a row that they differ from.
 *
 * @param missing those whose key has a missing cell
 * @param respelled those whose key is equal only by an inferred type, as 1.1 and 1.10 are
 */
public record DoubtfulDuplicates(Rows missing, Rows respelled) {
  public static final DoubtfulDuplicates NONE = new DoubtfulDuplicates(Rows.NONE, Rows.NONE);

  /** A number of rows, and the first example. Very long rows give no example. */
  public record Rows(long count, String example) {
    static final Rows NONE = new Rows(0, "");

    Rows plus(Rows later) {
      return new Rows(count + later.count, example.isEmpty() ? later.example : example);
    }

    private String describe(String cause, String advice) {
      return (count == 1 ? "1 row " : count + " rows ")
          + cause
          + (example.isEmpty() ? "" : ", such as " + example)
          + "; "
          + advice;
    }
  }

  /** These, and those of records that sort after them. */
  public DoubtfulDuplicates plus(DoubtfulDuplicates later) {
    return new DoubtfulDuplicates(missing.plus(later.missing), respelled.plus(later.respelled));
  }

  public Optional<String> warning(Reducer.Joining joining) {
    List<String> causes = new ArrayList<>();
    if (missing.count > 0) {
      causes.add(
          missing.describe(
              "whose key is missing, although the rest of the row differs",
              "add another --by to keep such rows apart"));
    }
    if (respelled.count > 0) {
      causes.add(
          respelled.describe(
              "whose key has the same value as another's but a different spelling",
              "give the column's type, such as :text to keep them apart or :num to join them"));
    }
    String verb = joining.option() + " " + joining.verb() + " ";
    return causes.isEmpty()
        ? Optional.empty()
        : Optional.of(verb + String.join(". Also, " + verb, causes));
  }
}
