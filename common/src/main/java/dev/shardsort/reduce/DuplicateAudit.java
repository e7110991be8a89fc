package dev.shardsort.reduce;

import static java.util.Objects.requireNonNull;

import dev.shardsort.record.ForwardingCursor;
import dev.shardsort.record.RecordCursor;
import dev.shardsort.record.SortedRecord;
import dev.shardsort.record.key.KeyBuffer;
import dev.shardsort.record.key.Ordering;
import dev.shardsort.record.key.Spelling;

/**
 * Passes records on, and compares each duplicate's {@link Spelling} with that of the first with its
 * key.
 */
public final class DuplicateAudit extends ForwardingCursor {
  /** A longer record is not copied to serve as an example. */
  private static final int MAX_EXAMPLE_BYTES = 1 << 16;

  private final Ordering ordering;
  private final KeyBuffer kept = new KeyBuffer();
  private final Tally missing = new Tally();
  private final Tally respelled = new Tally();
  private int keptSpelling;

  private static final class Tally {
    private long count;
    private String example = "";
  }

  public DuplicateAudit(RecordCursor sorted, Ordering ordering) {
    super(sorted);
    this.ordering = ordering;
  }

  @Override
  public boolean next() {
    boolean more = sorted.next();

    if (more && sorted.startsKey()) {
      keep(sorted.record());
    } else if (more) {
      drop(sorted.record());
    }
    return more;
  }

  private void keep(SortedRecord record) {
    keptSpelling = record.spelling();
    if (tally().example.isEmpty()) {
      copy(record, kept);
    }
  }

  private void drop(SortedRecord record) {
    if (record.spelling() == keptSpelling) {
      return;
    }
    Tally tally = tally();
    tally.count += 1L + record.duplicates();
    if (tally.example.isEmpty()
        && kept.length() > 0
        && record.recordLength() <= MAX_EXAMPLE_BYTES) {
      KeyBuffer dropped = new KeyBuffer();
      copy(record, dropped);
      tally.example =
          requireNonNull(ordering.encoders())
              .get()
              .describeDuplicate(kept.toArray(), dropped.toArray());
    }
  }

  public DoubtfulDuplicates result() {
    return new DoubtfulDuplicates(
        new DoubtfulDuplicates.Rows(missing.count, missing.example),
        new DoubtfulDuplicates.Rows(respelled.count, respelled.example));
  }

  private Tally tally() {
    return Spelling.keyIsMissing(keptSpelling) ? missing : respelled;
  }

  private static void copy(SortedRecord record, KeyBuffer target) {
    target.truncate(0);
    if (record.recordLength() <= MAX_EXAMPLE_BYTES) {
      record.writeRecord(target);
    }
  }
}
