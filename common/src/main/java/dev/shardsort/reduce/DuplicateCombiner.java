package dev.shardsort.reduce;

import dev.shardsort.record.Amount;
import dev.shardsort.record.RecordBatch;
import dev.shardsort.record.RecordCursor;
import dev.shardsort.record.key.Ordering;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * Gathers a shard's records in a {@link RepeatTable}, so that each key is sorted once. It watches
 * how many are repeats, and lets records pass for a while when too few are.
 */
final class DuplicateCombiner implements Combiner {
  /**
   * The hit rate is judged after this many records, and again each time that number has doubled.
   */
  private static final int FIRST_CHECK = 2048;

  /** Below this share of repeats, the table costs more than it saves. */
  private static final double USEFUL_RATE = 1.0 / 3;

  /** From this share on, even a further merge within each shard is paid for. */
  private static final double HIGH_RATE = 0.5;

  /**
   * A young table has few hits. At least one in this many for each record that it has seen promises
   * enough later.
   */
  private static final double WARM_UP_RECORDS = 1 << 21;

  /** More would wait for main memory as long as sorting them takes. */
  private static final int MAX_ENTRIES = 1 << 20;

  private static final long FIRST_PAUSE = 1 << 19;

  private final RepeatTable table;
  private final Kept kept;

  // Of the records since the table was last empty: all, and as they stood at the last check.
  private long records;
  private long checkedRecords;
  private int checkedEntries;

  private Repeats found = Repeats.UNKNOWN;
  private long pauseRecords = FIRST_PAUSE;
  private long pausedFor;

  /** What step 5 needs of the records after a key's first. */
  enum Kept {
    NOTHING,
    COUNT,
    COPIES
  }

  DuplicateCombiner(Ordering ordering, Kept kept, Room room) {
    this.table = new RepeatTable(ordering, room.bytes(), Math.min(MAX_ENTRIES, room.records()));
    this.kept = kept;
  }

  @Override
  public Amount combine(RecordBatch batch, Consumer<RecordBatch> sorter) {
    boolean holdsOnlyThisBatch = table.entries() == 0;
    int next = 0;
    while (next < batch.count() && pausedFor <= 0) {
      int end = Math.min(batch.count(), next + RepeatTable.GROUP);
      int added = table.add(batch, next, end);
      boolean isFull = added < end;
      records += added - next;
      next = added;
      if (isFull || records >= Math.max(FIRST_CHECK, 2 * checkedRecords)) {
        judge(isFull);
      }
      if (pausedFor > 0 && holdsOnlyThisBatch) {
        // Sorting the whole batch makes one run, and not two.
        clear();
        next = 0;
      } else if (pausedFor > 0 || isFull) {
        flush(sorter);
        holdsOnlyThisBatch = false;
      }
    }
    if (next < batch.count()) {
      pausedFor -= batch.count() - next;
      batch.dropFirst(next);
      sorter.accept(batch);
    }
    return Amount.NONE;
  }

  @Override
  public void flush(Consumer<RecordBatch> sorter) {
    if (table.entries() > 0) {
      sorter.accept(table.toBatch(kept == Kept.COPIES));
    }
    clear();
  }

  @Override
  public Repeats repeats() {
    return found;
  }

  @Override
  public Predicate<RecordCursor> newFilter() {
    return entry -> kept != Kept.NOTHING || entry.startsGroup();
  }

  private void judge(boolean isFull) {
    long judged = isFull ? records : records - checkedRecords;
    int misses = isFull ? table.entries() : table.entries() - checkedEntries;
    double rate = judged == 0 ? 0 : 1 - (double) misses / (double) judged;
    boolean pays =
        rate >= (isFull ? USEFUL_RATE : Math.min(USEFUL_RATE, (double) records / WARM_UP_RECORDS));
    found = !pays ? Repeats.FEW : rate >= HIGH_RATE ? Repeats.MANY : Repeats.UNKNOWN;
    checkedRecords = records;
    checkedEntries = table.entries();
    if (!pays) {
      pausedFor = pauseRecords;
      pauseRecords *= 2;
    } else if (found == Repeats.MANY) {
      pauseRecords = FIRST_PAUSE;
    }
  }

  private void clear() {
    table.clear();
    records = 0;
    checkedRecords = 0;
    checkedEntries = 0;
  }
}
