package dev.shardsort.reduce;

import dev.shardsort.record.Amount;
import dev.shardsort.record.RecordBatch;

/**
 * A hash table in which step 1 gathers records, so that fewer need sorting. It grows up to a limit.
 */
interface CombiningTable {
  /** So many records have their slots fetched together, so that the waits for memory overlap. */
  int BATCH_RECORDS = 256;

  /** More would wait for main memory as long as sorting them takes. */
  int MAX_ENTRIES = 1 << 20;

  /**
   * Adds up to {@link #BATCH_RECORDS} records. Returns the first that it has no room for, or {@code
   * to}.
   */
  int add(RecordBatch batch, int from, int to);

  /** The records that it holds. */
  int entries();

  /** How many records have found none in the table that they belong with. */
  int misses();

  /**
   * The share of its room that is taken. It is 1 for a table that only saves sorting, and drops
   * nothing.
   */
  double fill();

  /** What it has dropped, and no entry stands for. */
  default Amount dropped() {
    return Amount.NONE;
  }

  /** Its records. The batch is valid until more are added. */
  RecordBatch toBatch();

  void clear();
}
