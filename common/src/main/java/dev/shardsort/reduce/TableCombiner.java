package dev.shardsort.reduce;

import dev.shardsort.record.Amount;
import dev.shardsort.record.RecordBatch;
import dev.shardsort.record.RecordCursor;
import dev.shardsort.storage.PageStore;
import java.util.function.BiFunction;
import java.util.function.Consumer;

/**
 * Gathers a shard's records in a {@link CombiningTable}. It watches how many are repeats, and lets
 * records pass for a while when too few are.
 */
final class TableCombiner implements Combiner {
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

  /** So many hits tell their rate to within a tenth. */
  private static final int TELLING_HITS = 100;

  private static final long FIRST_PAUSE = 1 << 19;

  private final CombiningTable table;
  private final BiFunction<RecordCursor, PageStore, RecordCursor> filter;

  // Of the records since the table was last empty: all, and as they stood at the last check.
  private long records;
  private long checkedRecords;
  private int checkedMisses;

  private Repeats found = Repeats.UNKNOWN;
  private long pauseRecords = FIRST_PAUSE;
  private long pausedFor;

  /** {@code filter} is as {@link #filter}. */
  TableCombiner(CombiningTable table, BiFunction<RecordCursor, PageStore, RecordCursor> filter) {
    this.table = table;
    this.filter = filter;
  }

  @Override
  public Amount combine(RecordBatch batch, Consumer<RecordBatch> sorter) {
    boolean holdsOnlyThisBatch = table.entries() == 0;
    Amount dropped = Amount.NONE;
    int next = 0;
    while (next < batch.count() && pausedFor <= 0) {
      int end = Math.min(batch.count(), next + CombiningTable.BATCH_RECORDS);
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
        dropped = dropped.plus(flush(sorter));
        holdsOnlyThisBatch = false;
      }
    }
    if (next < batch.count()) {
      pausedFor -= batch.count() - next;
      batch.dropFirst(next);
      sorter.accept(batch);
    }
    return dropped;
  }

  @Override
  public Amount flush(Consumer<RecordBatch> sorter) {
    if (table.entries() > 0) {
      sorter.accept(table.toBatch());
    }
    Amount dropped = table.dropped();
    clear();
    return dropped;
  }

  @Override
  public Repeats repeats() {
    return found;
  }

  @Override
  public RecordCursor filter(RecordCursor merged, PageStore store) {
    return filter.apply(merged, store);
  }

  private void judge(boolean isFull) {
    long judged = isFull ? records : records - checkedRecords;
    int misses = isFull ? table.entries() : table.misses() - checkedMisses;
    double rate = judged == 0 ? 0 : 1 - (double) misses / (double) judged;
    boolean pays =
        rate >= (isFull ? USEFUL_RATE : Math.min(USEFUL_RATE, (double) records / WARM_UP_RECORDS));
    // If keys come evenly, the rate is the share of them that the table has.
    boolean allWillFit = !isFull && judged - misses >= TELLING_HITS && table.fill() < rate;
    found = !pays ? Repeats.FEW : rate >= HIGH_RATE || allWillFit ? Repeats.MANY : Repeats.UNKNOWN;
    checkedRecords = records;
    checkedMisses = table.misses();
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
    checkedMisses = 0;
  }
}
