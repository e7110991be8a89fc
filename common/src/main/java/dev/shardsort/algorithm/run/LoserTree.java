package dev.shardsort.algorithm.run;

import dev.shardsort.record.Amount;
import dev.shardsort.record.RecordCursor;
import dev.shardsort.record.key.KeyPrefix;
import dev.shardsort.record.key.Ordering;
import java.util.List;
import java.util.function.LongConsumer;

/**
 * A stable merge of up to {@value #MAX_WAYS} slices: of equal keys the earlier slice's comes first.
 *
 * <p>Each node holds one long, an offset-value code: how many five-byte {@link KeyPrefix prefixes}
 * a key shares with the key that beat it (the offset), the first one that differs (the value), and
 * the key's slice. Codes compare as their keys do, so most matches never look at a key, and shared
 * bytes are never compared twice.
 */
public final class LoserTree implements RecordCursor {
  private static final int WAY_BITS = 12;

  /** The most slices in one merge. */
  public static final int MAX_WAYS = 1 << WAY_BITS;

  /** Long enough to stream from memory, short enough that hundreds of windows stay in cache. */
  private static final int READ_BYTES = 2048;

  private static final long PROGRESS_BYTES = 1 << 18;
  private static final long UNSTARTED = -1;
  private static final int WAY_MASK = MAX_WAYS - 1;
  private static final int RANK_SHIFT = WAY_BITS + KeyPrefix.BITS;

  // A code's top eight bits are its rank: the more a key shares, the lower.
  private static final long EQUAL = 0;
  private static final long SHARES_CODED_BYTES = 1L << RANK_SHIFT;
  private static final long EXHAUSTED = 255L << RANK_SHIFT;
  private static final int FIRST_OFFSET_RANK = 254;
  private static final int CODED_OFFSETS = FIRST_OFFSET_RANK - 1;
  private static final int CODED_BYTES = CODED_OFFSETS * KeyPrefix.BYTES;

  private final RunCursor[] cursors;
  private final long[] losers;
  private final long prefixMask;
  private final boolean trustsOrder;
  private final LongConsumer onProgress;
  private long winner;
  private long records;
  private long recordBytes;
  private long reportedBytes;

  /**
   * A merge that stands before its first entry.
   *
   * @param trustsOrder if false, a slice may be out of order. The least of the slices' next entries
   *     still comes next, as in GNU sort.
   * @param onProgress is told now and then how many more bytes of records have passed
   */
  public LoserTree(
      List<RunSlice> slices, Ordering ordering, boolean trustsOrder, LongConsumer onProgress) {
    assert slices.size() <= MAX_WAYS && CODED_BYTES < RunCursor.LOADED_KEY_BYTES;
    this.prefixMask = ordering.prefixMask();
    this.trustsOrder = trustsOrder;
    this.onProgress = onProgress;
    this.winner = slices.isEmpty() ? EXHAUSTED : UNSTARTED;
    this.cursors = new RunCursor[slices.size()];
    this.losers = new long[slices.size()];
    for (int way = 0; way < cursors.length; way++) {
      cursors[way] = new RunCursor(slices.get(way), ordering, READ_BYTES);
    }
  }

  @Override
  public boolean next() {
    if (winner < EXHAUSTED) {
      winner = winner == UNSTARTED ? start() : replace((int) winner & WAY_MASK);
    }
    if (winner >= EXHAUSTED) {
      return false;
    }
    RunCursor entry = record();
    records += (long) entry.copies() + entry.duplicates();
    recordBytes += (long) entry.copies() * entry.recordLength() + entry.duplicateBytes();
    if (recordBytes - reportedBytes >= PROGRESS_BYTES) {
      onProgress.accept(recordBytes - reportedBytes);
      reportedBytes = recordBytes;
    }
    return true;
  }

  @Override
  public RunCursor record() {
    return cursors[(int) winner & WAY_MASK];
  }

  @Override
  public boolean startsKey() {
    return winner >= MAX_WAYS;
  }

  /** The entries so far, with the duplicates that they stand for. */
  public Amount passed() {
    return new Amount(records, recordBytes);
  }

  /** Passes all entries that are left, so that they are counted. */
  public void skipRest() {
    boolean more = true;
    while (more) {
      more = next();
    }
  }

  private long start() {
    for (RunCursor cursor : cursors) {
      cursor.advance();
    }
    return build(1);
  }

  /** Plays the first matches below a node and returns their winner. Leaves follow the nodes. */
  private long build(int node) {
    if (node >= cursors.length) {
      int way = node - cursors.length;
      return (cursors[way].isExhausted() ? EXHAUSTED : code(cursors[way], 0)) | way;
    }
    losers[node] = build(2 * node);
    return play(node, build(2 * node + 1));
  }

  /** Moves the winner's slice on, and returns the next winner. */
  private long replace(int way) {
    RunCursor cursor = cursors[way];
    boolean more = cursor.advance();
    if (!trustsOrder && more && cursor.comparePreviousKey() < 0) {
      // Every code is relative to a key that is greater than this one.
      return build(1);
    }
    long code = more ? codeAfterPrevious(cursor) : EXHAUSTED;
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
    RunCursor a = cursors[earlierWay];
    RunCursor b = cursors[laterWay];
    int known = FIRST_OFFSET_RANK - (int) (later >>> RANK_SHIFT);
    int offset = firstDifference(a, b, known);
    long aCode;
    long bCode;
    if (offset < CODED_OFFSETS) {
      aCode = code(a, offset);
      bCode = code(b, offset);
    } else {
      int order = a.compareKey(b);
      aCode = order > 0 ? SHARES_CODED_BYTES : EQUAL;
      bCode = order < 0 ? SHARES_CODED_BYTES : EQUAL;
    }
    if (aCode > bCode) {
      losers[node] = aCode | earlierWay;
      return later;
    }
    losers[node] = (aCode == bCode ? EQUAL : bCode) | laterWay;
    return earlier;
  }

  private long codeAfterPrevious(RunCursor cursor) {
    byte[] window = cursor.window();
    int shorter = Math.min(cursor.keyLength(), cursor.previousKeyLength());
    int shared =
        KeyPrefix.sharedBytes(
            window,
            cursor.keyFrom(),
            window,
            cursor.previousKeyFrom(),
            Math.min(shorter, CODED_BYTES));
    if (shared == cursor.keyLength() && shared == cursor.previousKeyLength()) {
      return EQUAL;
    }
    // A value also tells whether a byte follows it, so a shorter key differs at its last byte.
    int offset = Math.max(0, Math.min(shared, shorter - 1)) / KeyPrefix.BYTES;
    if (offset == CODED_OFFSETS) {
      return cursor.keyLength() == cursor.previousKeyLength() && cursor.comparePreviousKey() == 0
          ? EQUAL
          : SHARES_CODED_BYTES;
    }
    return code(cursor, offset);
  }

  /**
   * The first offset at which two keys differ or both end, given that they are equal before {@code
   * known} and go on there; at most {@link #CODED_OFFSETS}.
   */
  private static int firstDifference(RunCursor a, RunCursor b, int known) {
    int start = known * KeyPrefix.BYTES;
    // A value also tells whether a byte follows it, so the shorter key's last byte is left out.
    int limit = Math.min(Math.min(a.keyLength(), b.keyLength()) - 1, CODED_BYTES) - start;
    if (limit <= 0) {
      return known;
    }
    int shared =
        KeyPrefix.sharedBytes(
            a.window(), a.keyFrom() + start, b.window(), b.keyFrom() + start, limit);
    return known + shared / KeyPrefix.BYTES;
  }

  private long code(RunCursor cursor, int offset) {
    int keyFrom = cursor.keyFrom();
    long value =
        KeyPrefix.read(
            cursor.window(), keyFrom + offset * KeyPrefix.BYTES, keyFrom + cursor.keyLength());
    return (long) (FIRST_OFFSET_RANK - offset) << RANK_SHIFT | (value ^ prefixMask) << WAY_BITS;
  }
}
