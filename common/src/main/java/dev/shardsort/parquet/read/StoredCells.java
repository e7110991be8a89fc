package dev.shardsort.parquet.read;

import dev.shardsort.parquet.format.ByteCursor;
import dev.shardsort.storage.PageStore;
import dev.shardsort.storage.Tape;
import dev.shardsort.support.bytes.ByteWriter;
import dev.shardsort.support.concurrent.Cancellation;

/**
 * The cells of some columns, which were read ahead onto a tape because the pages of all do not fit
 * in memory together.
 */
final class StoredCells extends Cells {
  private static final int MAX_VARINT_BYTES = 5;

  private final Tape tape;
  private final PageMemory memory;
  private long position;

  private StoredCells(Tape tape, int capacity, PageMemory memory) {
    super(capacity);
    this.tape = tape;
    this.memory = memory;
  }

  /** Stores all of some rows on an empty tape, each after its length. */
  static StoredCells of(
      RowAssembler rows, Tape tape, int capacity, PageMemory memory, Cancellation cancellation) {
    ByteWriter out = tape.writer(cancellation);
    while (rows.next()) {
      out.writeVarint(rows.to() - rows.from());
      out.write(rows.bytes(), rows.from(), rows.to() - rows.from());
    }
    out.finish();
    return new StoredCells(tape, capacity, memory);
  }

  /**
   * It reads a page of the tape, or one longer cell, and closes the gaps that the lengths leave.
   */
  @Override
  int fill(int rows) {
    ByteCursor in = read(PageStore.PAGE_BYTES);
    long first = new ByteCursor(bytes, 0, in.remaining()).varint();
    if (first + MAX_VARINT_BYTES > PageStore.PAGE_BYTES) {
      in = read(first + MAX_VARINT_BYTES);
    }
    boolean reachesEnd = position + in.remaining() == tape.length();
    int filled = 0;
    int passed = 0;
    while (filled < rows && in.remaining() >= (reachesEnd ? 1 : MAX_VARINT_BYTES)) {
      int length = (int) in.varint();
      if (length > in.remaining()) {
        break;
      }
      System.arraycopy(bytes, in.take(length), bytes, ends[filled], length);
      ends[filled + 1] = ends[filled] + length;
      filled++;
      passed = in.position();
    }
    position += passed;
    return filled;
  }

  private ByteCursor read(long wanted) {
    int length = (int) Math.min(wanted, tape.length() - position);
    bytes = memory.replace(bytes, length);
    tape.read(position, bytes, 0, length);
    return new ByteCursor(bytes, 0, length);
  }
}
