package dev.shardsort.algorithm;

import static java.util.Objects.requireNonNull;

import dev.shardsort.record.CurrentRecord;
import dev.shardsort.record.DoubtfulDuplicates;
import dev.shardsort.record.key.KeyBuffer;
import dev.shardsort.record.key.Ordering;
import dev.shardsort.record.key.Spelling;

/** Compares each duplicate's {@link Spelling} with that of the record that is kept in its place. */
final class DuplicateAudit {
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

  DuplicateAudit(Ordering ordering) {
    this.ordering = ordering;
  }

  /** Takes the first record of a key. */
  void keep(CurrentRecord record) {
    keptSpelling = record.spelling();
    if (ordering.hasSpelling() && tally().example.isEmpty()) {
      copy(record, kept);
    }
  }

  /** Takes a later record of that key. */
  void drop(CurrentRecord record) {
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

  DoubtfulDuplicates result() {
    return new DoubtfulDuplicates(
        new DoubtfulDuplicates.Rows(missing.count, missing.example),
        new DoubtfulDuplicates.Rows(respelled.count, respelled.example));
  }

  private Tally tally() {
    return Spelling.keyIsMissing(keptSpelling) ? missing : respelled;
  }

  private static void copy(CurrentRecord record, KeyBuffer target) {
    target.truncate(0);
    if (record.recordLength() <= MAX_EXAMPLE_BYTES) {
      record.writeRecord((bytes, offset, length) -> target.put(bytes, offset, offset + length));
    }
  }
}
