package dev.shardsort.record;

import dev.shardsort.memory.MemoryBudget;
import dev.shardsort.record.format.RecordFormat;
import dev.shardsort.record.key.Ordering;

/** How much of a task's memory records may take, and so how large one record may be. */
public final class RecordLimits {
  private RecordLimits() {}

  /** Three quarters of a task's memory hold a batch, and with encoded keys also its larger copy. */
  public static int batchBytes(MemoryBudget budget, Ordering ordering) {
    return (int) (budget.workBytes() / 4 * 3 / copies(ordering));
  }

  /** The memory that a batch takes, as a multiple of its records' size. */
  public static int copies(Ordering ordering) {
    return ordering.isEncoded() ? 3 : 1;
  }

  /** The size of the largest record, without its terminator. */
  public static long maxRecordBytes(MemoryBudget budget, Ordering ordering) {
    return Math.max(budget.reserveBytes() / copies(ordering), batchBytes(budget, ordering));
  }

  /** How a record above the limit is refused. */
  public static String tooLarge(long limitBytes, RecordFormat format) {
    return format.whyEndless()
        + "the record is larger than the limit of "
        + limitBytes
        + " bytes; raise -S: a record may take a quarter of it, but at least 16 MiB, or a third of that when sorting by keys";
  }
}
