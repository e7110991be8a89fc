package dev.shardsort.reduce;

import static java.util.Objects.requireNonNull;

import dev.shardsort.record.ForwardingCursor;
import dev.shardsort.record.RecordCursor;
import dev.shardsort.record.SortedRecord;
import dev.shardsort.record.key.KeyBuffer;
import dev.shardsort.record.key.Ordering;
import dev.shardsort.record.key.Spelling;
import dev.shardsort.reduce.DoubtfulDuplicates.Rows;

/**
 * Passes records on, and compares each duplicate's {@link Spelling} with that of the first with its
 * key.
 */
public final class DuplicateAudit extends ForwardingCursor {
  /** A longer record is not copied to serve as an example. */
  private static final int MAX_EXAMPLE_BYTES = 1 << 16;

  private final Ordering ordering;
  private final KeyBuffer kept = new KeyBuffer();
  private Rows missing = Rows.NONE;
  private Rows respelled = Rows.NONE;
  private int keptSpelling;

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
    if (lacksExample()) {
      kept.truncate(0);
      if (record.recordLength() <= MAX_EXAMPLE_BYTES) {
        record.writeRecord(kept);
      }
    }
  }

  private void drop(SortedRecord record) {
    if (record.spelling() == keptSpelling) {
      return;
    }
    Rows rows = new Rows(1L + record.duplicates(), lacksExample() ? describe(record) : "");
    if (Spelling.keyIsMissing(keptSpelling)) {
      missing = missing.plus(rows);
    } else {
      respelled = respelled.plus(rows);
    }
  }

  public DoubtfulDuplicates result() {
    return new DoubtfulDuplicates(missing, respelled);
  }

  private boolean lacksExample() {
    return (Spelling.keyIsMissing(keptSpelling) ? missing : respelled).example().isEmpty();
  }

  private String describe(SortedRecord record) {
    if (kept.length() == 0 || record.recordLength() > MAX_EXAMPLE_BYTES) {
      return "";
    }
    KeyBuffer dropped = new KeyBuffer();
    record.writeRecord(dropped);
    return requireNonNull(ordering.encoders())
        .get()
        .describeDuplicate(kept.toArray(), dropped.toArray());
  }
}
