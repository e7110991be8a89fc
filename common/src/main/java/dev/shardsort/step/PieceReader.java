package dev.shardsort.step;

import dev.shardsort.format.BadRecordException;
import dev.shardsort.format.RecordFormat;
import dev.shardsort.kernel.Batch;
import dev.shardsort.kernel.BatchSort;
import dev.shardsort.kernel.Notes;
import dev.shardsort.key.Ordering;
import dev.shardsort.storage.Budget;
import dev.shardsort.storage.ByteSource;
import dev.shardsort.storage.PageStore;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;

/** Reads a shard as batches that fit one task's memory, reusing its buffers. */
public final class PieceReader {
  private static final int FIRST_CAPACITY = 1 << 10;

  private final Recipe recipe;
  private final Budget budget;
  private final PageStore store;
  private final Semaphore reserve;
  private byte[] buffer = new byte[RecordFormat.PADDING];
  private final int pieceBytes;
  private Batch batch;
  private Notes notes = Notes.NONE;

  PieceReader(Recipe recipe, Budget budget, PageStore store, Semaphore reserve) {
    this.store = store;
    this.recipe = recipe;
    this.budget = budget;
    this.reserve = reserve;
    this.pieceBytes = pieceBytes(budget, recipe.ordering());
    this.batch = newBatch(Math.min(FIRST_CAPACITY, maxRecords(budget)));
  }

  /** Three quarters of a task's memory hold a piece, and with encoded keys also its larger copy. */
  private static int pieceBytes(Budget budget, Ordering ordering) {
    return (int) (budget.workBytes() / 4 * 3 / copies(ordering));
  }

  private static int copies(Ordering ordering) {
    return ordering.isEncoded() ? 3 : 1;
  }

  /** The most records in a piece: their index takes the other quarter. */
  public static int maxRecords(Budget budget) {
    long fitting = budget.workBytes() / 4 / BatchSort.SCRATCH_BYTES_PER_RECORD;
    return (int) Math.min(BatchSort.MAX_RECORDS, fitting);
  }

  /** The size of the largest record, without its terminator. */
  public static long recordLimitBytes(Budget budget, Ordering ordering) {
    return Math.max(budget.reserveBytes() / copies(ordering), pieceBytes(budget, ordering));
  }

  /** How a record above the limit is refused. */
  public static String tooLarge(long limitBytes, RecordFormat format) {
    return (format.unfinished("").isEmpty() ? "" : "a quote is never closed, or ")
        + "the record is larger than the limit of "
        + limitBytes
        + " bytes; raise -S, of which a record may take a quarter, or with keys a twelfth";
  }

  /** Gives the consumer all records of a range, in input order, and returns what was noticed. */
  Notes read(ByteSource input, long from, long to, Consumer<Batch> consumer) {
    notes = Notes.NONE;
    for (long position = from; position < to; ) {
      int length = (int) Math.min(pieceBytes, to - position);
      if (buffer.length < length + RecordFormat.PADDING) {
        // Shards differ by a record or so; the margin saves growing for each slightly larger one.
        buffer = allocate(Math.min(pieceBytes, length + length / 16));
      }
      input.read(position, buffer, 0, length);
      int used = consumeAll(position, length, consumer);
      position += used > 0 ? used : readOversize(input, position, to, consumer);
      // The place of the first misfit stays readable, for its line to be counted.
      long kept = Math.min(position, notes.firstMisfit());
      input.discard(from, kept);
      input.discard(Math.min(position, kept + 1), position);
    }
    return notes;
  }

  /**
   * Returns how many bytes of the buffer, which was read at {@code position}, were whole records.
   */
  private int consumeAll(long position, int length, Consumer<Batch> consumer) {
    int used = 0;
    while (used < length) {
      int end = fill(batch, buffer, used, length, position);
      if (end == used) {
        break;
      }
      if (batch.isFull() && end < length && grow(end - used, length - used)) {
        continue;
      }
      consume(batch, position, consumer);
      used = end;
    }
    return used;
  }

  private int fill(Batch target, byte[] bytes, int from, int to, long position) {
    try {
      return target.fill(recipe.format(), bytes, from, to);
    } catch (BadRecordException e) {
      throw new BadRecordException(position + e.position(), e.problem());
    }
  }

  private void consume(Batch filled, long position, Consumer<Batch> consumer) {
    notes = notes.plus(filled.notes(), position);
    consumer.accept(filled);
  }

  /**
   * Makes room for the records that the rest of the buffer seems to hold, if the budget has any.
   */
  private boolean grow(int bytesTaken, int bytesPresent) {
    long expected = (long) batch.count() * bytesPresent / bytesTaken;
    int capacity = (int) Math.min(maxRecords(budget), expected + expected / 4);
    if (capacity <= batch.capacity()) {
      return false;
    }
    batch = newBatch(capacity);
    return true;
  }

  /** Reads one record that is larger than a piece, from the reserve, and returns its size. */
  private int readOversize(ByteSource input, long from, long to, Consumer<Batch> consumer) {
    long limitBytes = recordLimitBytes(budget, recipe.ordering());
    long most = Math.min(limitBytes + recipe.ordering().trim(), to - from);
    reserve.acquireUninterruptibly();
    try {
      for (long length = pieceBytes; length < most; ) {
        length = Math.min(2 * length, most);
        int size = tryOversize(input, from, (int) length, consumer);
        if (size > 0) {
          return size;
        }
      }
    } finally {
      reserve.release();
    }
    String problem =
        to - from <= Math.max(most, pieceBytes)
            ? recipe.format().unfinished("the input changed while it was being sorted")
            : tooLarge(limitBytes, recipe.format());
    throw new BadRecordException(from, problem);
  }

  /**
   * A method of its own, so that a buffer that proves too short is garbage before the next is made.
   */
  private int tryOversize(ByteSource input, long from, int length, Consumer<Batch> consumer) {
    byte[] bytes = allocate(length);
    input.read(from, bytes, 0, length);
    Batch single = newBatch(1);
    int size = fill(single, bytes, 0, length, from);
    if (size > 0) {
      consume(single, from, consumer);
    }
    return size;
  }

  private byte[] allocate(int length) {
    store.makeRoom((long) length * copies(recipe.ordering()));
    return new byte[length + RecordFormat.PADDING];
  }

  private Batch newBatch(int capacity) {
    return new Batch(recipe.ordering(), capacity, 2 * pieceBytes);
  }
}
