package dev.shardsort.record.table;

import dev.shardsort.support.bytes.Ascii;
import dev.shardsort.support.bytes.ByteSearch;
import dev.shardsort.support.bytes.Hashes;

/**
 * A hash of how a cell is written. Cells of one form fit the same readings, so one can stand for
 * all.
 */
final class CellForm {
  private static final int MAX_BYTES = 48;

  private static final long ONES = 0x0101_0101_0101_0101L;
  private static final int MONTHS = 12;

  private CellForm() {}

  /**
   * Its text with all digits alike, but for a zero at either end. A date's form also has what could
   * be its day and month.
   */
  static long of(Cell cell, boolean isTime) {
    byte[] bytes = cell.bytes();
    int to = Math.min(cell.to(), cell.from() + MAX_BYTES);
    long hash =
        4L * (to - cell.from())
            + (bytes[cell.from()] == '0' ? 2 : 0)
            + (bytes[to - 1] == '0' ? 1 : 0);
    for (int at = cell.from(); at < to; at += Long.BYTES) {
      long word =
          (ByteSearch.word(bytes, at) ^ '0' * ONES)
              << (Byte.SIZE * Math.max(0, at + Long.BYTES - to));
      long others = (((word & 0x7f * ONES) + 0x76 * ONES) | word) & (ONES << 7);
      hash = Hashes.mix(hash ^ (word & (others >>> 7) * 0xff));
    }
    return isTime ? Hashes.mix(hash ^ leadingNumbers(bytes, cell.from(), to)) : hash;
  }

  /**
   * The first three numbers if the first two could each be a month; else the ranges of those two.
   */
  private static long leadingNumbers(byte[] bytes, int from, int to) {
    long numbers = 0;
    int at = from;
    for (int count = 0; count < 3; count++) {
      while (at < to && !Ascii.isDigit(bytes[at])) {
        at++;
      }
      int number = 0;
      for (; at < to && Ascii.isDigit(bytes[at]); at++) {
        number = Math.min(9999, 10 * number + bytes[at] - '0');
      }
      if (count < 2 && (number > MONTHS || (at < to && bytes[at] == ':'))) {
        return -1L - 4L * count - (number > 31 ? 3 : number > 24 ? 2 : number > MONTHS ? 1 : 0);
      }
      numbers = numbers * 10_000 + number;
    }
    return numbers;
  }
}
