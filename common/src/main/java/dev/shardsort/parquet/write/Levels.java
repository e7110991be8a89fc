package dev.shardsort.parquet.write;

import dev.shardsort.parquet.format.PageBuffer;
import dev.shardsort.parquet.format.Words;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * The definition or repetition levels of a page. Only those that are not the usual one need be set.
 */
final class Levels {
  private static final int KEPT_LEVELS = 1 << 15;

  private final int width;
  private final int usual;
  private int[] levels = new int[0];
  private int filled;

  Levels(int maxLevel, int usual) {
    this.width = Words.width(maxLevel);
    this.usual = usual;
  }

  /** Entries must come in their order. */
  void set(int entry, int level) {
    fillUpTo(entry);
    levels[filled++] = level;
  }

  long memoryBytes() {
    return (long) filled * Integer.BYTES;
  }

  /** Writes those of so many entries after their size, and forgets them. */
  void writeTo(PageBuffer page, int entries) {
    if (width == 0) {
      return;
    }
    int start = page.length();
    page.putFixed(0, Integer.BYTES);
    if (filled == 0) {
      RleEncoder.repeatedRun(usual, entries, width, page);
    } else {
      fillUpTo(entries);
      RleEncoder.encode(levels, entries, width, page);
    }
    ByteBuffer.wrap(page.bytes())
        .order(ByteOrder.LITTLE_ENDIAN)
        .putInt(start, page.length() - start - Integer.BYTES);
    filled = 0;
    levels = levels.length > KEPT_LEVELS ? new int[0] : levels;
  }

  private void fillUpTo(int entry) {
    if (entry >= levels.length) {
      levels = Arrays.copyOf(levels, entry + entry / 2 + 16);
    }
    while (filled < entry) {
      levels[filled++] = usual;
    }
  }
}
