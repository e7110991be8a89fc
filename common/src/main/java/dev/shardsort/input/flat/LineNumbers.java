package dev.shardsort.input.flat;

import dev.shardsort.record.format.RecordFormat;
import dev.shardsort.storage.PageStore;
import dev.shardsort.storage.Tape;
import dev.shardsort.support.bytes.ByteSource;
import java.util.Arrays;

/**
 * Finds the line of a position in one input, when a message needs it. The pages of a spooled pipe
 * are counted before they are freed.
 */
final class LineNumbers {
  private static final int PAGE_BYTES = PageStore.PAGE_BYTES;

  private final ByteSource bytes;
  private final RecordFormat format;
  private int[] countsPlusOne = new int[0];

  LineNumbers(ByteSource bytes, RecordFormat format) {
    this.bytes = bytes;
    this.format = format;
  }

  /** To be called before the range is discarded. */
  void keep(long from, long to) {
    if (bytes instanceof Tape) {
      byte[] buffer = new byte[PAGE_BYTES + RecordFormat.PADDING];
      for (long page = (from + PAGE_BYTES - 1) / PAGE_BYTES; page < to / PAGE_BYTES; page++) {
        if (!isKept(page)) {
          keepPage((int) page, count(page, PAGE_BYTES, buffer));
        }
      }
    }
  }

  /** The line, from 1, of a position whose own page has not been freed. */
  synchronized long lineOf(long position) {
    byte[] buffer = new byte[PAGE_BYTES + RecordFormat.PADDING];
    long line = 1;
    for (long page = 0; page <= position / PAGE_BYTES; page++) {
      int length = (int) Math.min(PAGE_BYTES, position - page * PAGE_BYTES);
      boolean known = length == PAGE_BYTES && isKept(page);
      line += known ? countsPlusOne[(int) page] - 1 : count(page, length, buffer);
    }
    return line;
  }

  private synchronized boolean isKept(long page) {
    return page < countsPlusOne.length && countsPlusOne[(int) page] > 0;
  }

  private synchronized void keepPage(int page, int lines) {
    if (page >= countsPlusOne.length) {
      countsPlusOne = Arrays.copyOf(countsPlusOne, 2 * page + 1);
    }
    countsPlusOne[page] = lines + 1;
  }

  private int count(long page, int length, byte[] buffer) {
    bytes.read(page * PAGE_BYTES, buffer, 0, length);
    return format.countLines(buffer, 0, length);
  }
}
