package dev.shardsort.run;

import dev.shardsort.key.Columns;
import dev.shardsort.key.Ordering;
import java.util.List;

/**
 * A stable merge of up to {@value #MAX_WAYS} extents: of equal keys the earlier extent's comes
 * first.
 *
 * <p>Each node holds one long, an offset-value code: how many {@link Columns columns} a key shares
 * with the key that beat it, the first column that differs, and the key's extent. Codes compare as
 * their keys do, so most matches never look at a key, and a prefix is never compared twice.
 */
public final class LoserTree {
  private static final int WAY_BITS = 12;

  /** The most extents in one merge. */
  public static final int MAX_WAYS = 1 << WAY_BITS;

  /** Long enough to stream from memory, short enough that hundreds of windows stay in cache. */
  private static final int READ_BYTES = 2048;

  private static final int WAY_MASK = MAX_WAYS - 1;
  private static final int RANK_SHIFT = WAY_BITS + Columns.BITS;

  // A code's top eight bits are its rank: the more a key shares, the lower.
  private static final long EQUAL = 0;
  private static final long SHARES_WHOLE_HEAD = 1L << RANK_SHIFT;
  private static final long EXHAUSTED = 255L << RANK_SHIFT;
  private static final int FIRST_COLUMN_RANK = 254;
  private static final int CODED_COLUMNS = FIRST_COLUMN_RANK - 1;
  private static final int CODED_BYTES = CODED_COLUMNS * Columns.BYTES;

  private final Cursor[] cursors;
  private final long[] losers;
  private final long columnMask;

  private LoserTree(List<Extent> extents, Ordering ordering) {
    columnMask = ordering.columnMask();
    cursors = new Cursor[extents.size()];
    losers = new long[extents.size()];
    for (int way = 0; way < cursors.length; way++) {
      cursors[way] = new Cursor(extents.get(way), ordering, READ_BYTES);
    }
  }

  /** Gives the sink every entry of the extents, in order. */
  public static void merge(List<Extent> extents, Ordering ordering, EntrySink sink) {
    assert extents.size() <= MAX_WAYS && CODED_BYTES < Cursor.HEAD_BYTES;
    if (!extents.isEmpty()) {
      LoserTree tree = new LoserTree(extents, ordering);
      for (long winner = tree.build(1); winner < EXHAUSTED; ) {
        winner = tree.emit(winner, sink);
      }
    }
  }

  /** Plays the first matches below a node and returns their winner. Leaves follow the nodes. */
  private long build(int node) {
    if (node >= cursors.length) {
      int way = node - cursors.length;
      return (cursors[way].advance() ? code(cursors[way], 0) : EXHAUSTED) | way;
    }
    losers[node] = build(2 * node);
    return play(node, build(2 * node + 1));
  }

  /** Hands over the winner and returns the next one. */
  private long emit(long winner, EntrySink sink) {
    int way = (int) winner & WAY_MASK;
    Cursor cursor = cursors[way];
    sink.accept(cursor, winner < MAX_WAYS);
    long code = cursor.advance() ? codeAfterPrevious(cursor) : EXHAUSTED;
    if (code == EQUAL) {
      return way;
    }
    code |= way;
    for (int node = (way + cursors.length) >>> 1; node > 0; node >>>= 1) {
      code = play(node, code);
    }
    return code;
  }

  /** Leaves the loser at the node and returns the winner, with no branch on which is which. */
  private long play(int node, long challenger) {
    long holder = losers[node];
    if ((holder ^ challenger) < MAX_WAYS) {
      return playTie(node, Math.min(holder, challenger), Math.max(holder, challenger));
    }
    long difference = holder - challenger;
    long swap = difference & (difference >> (Long.SIZE - 1));
    losers[node] = holder - swap;
    return challenger + swap;
  }

  /** Settles two codes that differ only in their way, and codes the loser after the winner. */
  private long playTie(int node, long earlier, long later) {
    int laterWay = (int) later & WAY_MASK;
    if (later < MAX_WAYS || later >= EXHAUSTED) {
      losers[node] = later;
      return earlier;
    }
    int earlierWay = (int) earlier & WAY_MASK;
    Cursor a = cursors[earlierWay];
    Cursor b = cursors[laterWay];
    int known = FIRST_COLUMN_RANK - (int) (later >>> RANK_SHIFT);
    int column = firstDifference(a, b, known);
    long aCode;
    long bCode;
    if (column < CODED_COLUMNS) {
      aCode = code(a, column);
      bCode = code(b, column);
    } else {
      int order = a.compareKey(b);
      aCode = order > 0 ? SHARES_WHOLE_HEAD : EQUAL;
      bCode = order < 0 ? SHARES_WHOLE_HEAD : EQUAL;
    }
    if (aCode > bCode) {
      losers[node] = aCode | earlierWay;
      return later;
    }
    losers[node] = (aCode == bCode ? EQUAL : bCode) | laterWay;
    return earlier;
  }

  private long codeAfterPrevious(Cursor cursor) {
    byte[] window = cursor.window();
    int shorter = Math.min(cursor.keyLength(), cursor.previousKeyLength());
    int shared =
        Columns.sharedBytes(
            window,
            cursor.keyFrom(),
            window,
            cursor.previousKeyFrom(),
            Math.min(shorter, CODED_BYTES));
    if (shared == cursor.keyLength() && shared == cursor.previousKeyLength()) {
      return EQUAL;
    }
    // A column also tells whether a byte follows it, so a prefix differs in its last byte's.
    int column = Math.max(0, Math.min(shared, shorter - 1)) / Columns.BYTES;
    if (column == CODED_COLUMNS) {
      return cursor.repeatsPreviousKey() ? EQUAL : SHARES_WHOLE_HEAD;
    }
    return code(cursor, column);
  }

  /**
   * The first column in which two keys differ or both end, given that they share {@code known}
   * columns and go on after them; at most {@link #CODED_COLUMNS}.
   */
  private static int firstDifference(Cursor a, Cursor b, int known) {
    int start = known * Columns.BYTES;
    // A column also tells whether a byte follows it, so the shorter key's last byte is left out.
    int limit = Math.min(Math.min(a.keyLength(), b.keyLength()) - 1, CODED_BYTES) - start;
    if (limit <= 0) {
      return known;
    }
    int shared =
        Columns.sharedBytes(
            a.window(), a.keyFrom() + start, b.window(), b.keyFrom() + start, limit);
    return known + shared / Columns.BYTES;
  }

  private long code(Cursor cursor, int column) {
    int keyFrom = cursor.keyFrom();
    long value =
        Columns.read(
            cursor.window(), keyFrom + column * Columns.BYTES, keyFrom + cursor.keyLength());
    return (long) (FIRST_COLUMN_RANK - column) << RANK_SHIFT | (value ^ columnMask) << WAY_BITS;
  }
}
