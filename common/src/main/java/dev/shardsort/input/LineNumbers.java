package dev.shardsort.input;

import dev.shardsort.record.format.RecordFormat;
import dev.shardsort.storage.PageStore;
import dev.shardsort.storage.Tape;
import dev.shardsort.support.bytes.ByteSource;

/**
 * Finds the line of a position in one input, when a message needs it. The pages of a spooled pipe
 * are counted before they are freed.
 */
final class LineNumbers {
  private static final int PAGE_BYTES = PageStore.PAGE_BYTES;

  private final ByteSource bytes;
  private final RecordFormat format;
  private final int[] countsPlusOne;

  LineNumbers(ByteSource bytes, RecordFormat format) {
    this.bytes = bytes;
    this.format = format;
    this.countsPlusOne =
        new int[bytes instanceof Tape ? (int) (bytes.length() / PAGE_BYTES) + 1 : 0];
  }

  /** To be called before the range is discarded. */
  void keep(long from, long to) {
    byte[] buffer = new byte[countsPlusOne.length == 0 ? 0 : PAGE_BYTES + RecordFormat.PADDING];
    for (long page = (from + PAGE_BYTES - 1) / PAGE_BYTES;
        page < Math.min(countsPlusOne.length, to / PAGE_BYTES);
        page++) {
      keepPage((int) page, buffer);
    }
  }

  /** The line, from 1, of a position whose own page has not been freed. */
  synchronized long lineOf(long position) {
    byte[] buffer = new byte[PAGE_BYTES + RecordFormat.PADDING];
    long line = 1;
    for (long page = 0; page <= position / PAGE_BYTES; page++) {
      int length = (int) Math.min(PAGE_BYTES, position - page * PAGE_BYTES);
      boolean known =
          length == PAGE_BYTES && page < countsPlusOne.length && countsPlusOne[(int) page] > 0;
      line += known ? countsPlusOne[(int) page] - 1 : count(page, length, buffer);
    }
    return line;
  }

  private synchronized void keepPage(int page, byte[] buffer) {
    if (countsPlusOne[page] == 0) {
      countsPlusOne[page] = count(page, PAGE_BYTES, buffer) + 1;
    }
  }

  private int count(long page, int length, byte[] buffer) {
    bytes.read(page * PAGE_BYTES, buffer, 0, length);
    return format.countLines(buffer, 0, length);
  }
}
