package dev.shardsort.parquet.read;

import dev.shardsort.parquet.format.ByteCursor;
import dev.shardsort.parquet.format.ParquetException;
import dev.shardsort.parquet.format.Words;

/** Reads integers in the encoding DELTA_BINARY_PACKED. */
final class DeltaDecoder {
  private final ByteCursor in;
  private final int miniblocks;
  private final int miniblockValues;
  private long left;
  private long value;
  private boolean hasBegun;
  private long minDelta;
  private int widths;
  private int miniblock;
  private int leftInMiniblock;
  private int width;
  private int packedFrom;
  private long bit;

  DeltaDecoder(ByteCursor in) {
    long blockValues = in.varint();
    long count = in.varint();
    ParquetException.check(
        blockValues > 0
            && blockValues <= Integer.MAX_VALUE
            && count > 0
            && blockValues % count == 0
            && blockValues / count % Byte.SIZE == 0,
        "its blocks of deltas have no valid size");
    this.in = in;
    this.miniblocks = (int) count;
    this.miniblockValues = (int) (blockValues / count);
    this.miniblock = miniblocks;
    this.left = in.varint();
    this.value = in.zigzag();
  }

  /** A decoder for the integers that come next in a page. The cursor moves past them. */
  static DeltaDecoder passing(ByteCursor page) {
    DeltaDecoder decoder =
        new DeltaDecoder(
            new ByteCursor(page.bytes(), page.position(), page.position() + page.remaining()));
    DeltaDecoder skipped = new DeltaDecoder(page);
    for (skipped.left--; skipped.left > 0; skipped.left -= skipped.leftInMiniblock) {
      skipped.beginMiniblock();
    }
    return decoder;
  }

  long next() {
    ParquetException.check(left > 0, "a page has fewer values than it claims");
    if (hasBegun) {
      if (leftInMiniblock == 0) {
        beginMiniblock();
      }
      value += minDelta + Words.bits(in.bytes(), packedFrom, bit, width);
      bit += width;
      leftInMiniblock--;
    }
    hasBegun = true;
    left--;
    return value;
  }

  private void beginMiniblock() {
    if (miniblock == miniblocks) {
      minDelta = in.zigzag();
      widths = in.take(miniblocks);
      miniblock = 0;
    }
    width = in.bytes()[widths + miniblock++] & 0xff;
    ParquetException.check(width <= Long.SIZE, "deltas are wider than 64 bits");
    leftInMiniblock = (int) Math.min(left, miniblockValues);
    // Some writers do not pad the last miniblock.
    long needed = ((long) leftInMiniblock * width + 7) / Byte.SIZE;
    packedFrom =
        in.take(
            Math.max(needed, Math.min((long) miniblockValues * width / Byte.SIZE, in.remaining())));
    bit = 0;
  }
}
