package dev.shardsort.record.key;

import dev.shardsort.SortException;
import dev.shardsort.options.Curve;
import java.util.List;

/**
 * Rewrites the keys of the columns of {@code --curve}, once an encoder has appended them. It puts
 * the row's place on the curve before them, so they still break ties. An instance serves one
 * thread.
 */
public abstract class CurveKey {
  /** More would leave each too few of the first bits to cluster by. */
  private static final int MAX_DIMENSIONS = 8;

  /** Column i of the curve has the key's bytes from entry i to entry i + 1. */
  final int[] bounds;

  final KeyBuffer added = new KeyBuffer();
  private final int firstColumn;

  private CurveKey(int firstColumn, int dimensions) {
    this.firstColumn = firstColumn;
    this.bounds = new int[dimensions + 1];
  }

  static void checkDimensions(int dimensions) {
    if (dimensions > MAX_DIMENSIONS) {
      throw SortException.usage("--curve takes at most " + MAX_DIMENSIONS + " columns");
    }
  }

  /** For a key whose columns from {@code firstColumn} on are the curve's. */
  static CurveKey of(Curve curve, int firstColumn, List<List<byte[]>> quantiles) {
    Quantiles[] columns = quantiles.stream().map(Quantiles::new).toArray(Quantiles[]::new);
    int[] ranks = new int[columns.length];
    return new CurveKey(firstColumn, columns.length) {
      @Override
      void rewrite(KeyBuffer key) {
        for (int i = 0; i < ranks.length; i++) {
          ranks[i] = columns[i].rank(key.bytes(), bounds[i], bounds[i + 1]);
        }
        if (curve == Curve.HILBERT) {
          toHilbert(ranks);
        }
        interleave(ranks, added);
        key.insert(bounds[0], added);
      }
    };
  }

  /**
   * Makes the key a hash of its columns, and then the start of each after its length. The least
   * such keys are a sample.
   */
  static CurveKey ofSample(int dimensions) {
    return new CurveKey(0, dimensions) {
      @Override
      void rewrite(KeyBuffer key) {
        added.putBytes(Groups.hash(key.bytes(), bounds[0], key.length()), Long.BYTES);
        for (int i = 0; i < dimensions; i++) {
          int length = Math.min(bounds[i + 1] - bounds[i], Quantiles.KEY_BYTES);
          added.put(length);
          added.put(key.bytes(), bounds[i], bounds[i] + length);
        }
        key.truncate(bounds[0]);
        key.insert(bounds[0], added);
      }
    };
  }

  /** Says that the key of a column comes next. */
  public final void startColumn(int column, KeyBuffer key) {
    if (column >= firstColumn) {
      bounds[column - firstColumn] = key.length();
    }
  }

  /** Says that the last column's key has been appended. */
  public final void finish(KeyBuffer key) {
    bounds[bounds.length - 1] = key.length();
    added.truncate(0);
    added.put(KeyEncoder.SORTED);
    rewrite(key);
  }

  abstract void rewrite(KeyBuffer key);

  /**
   * Skilling's transform ("Programming the Hilbert curve", 2004): after it, interleaving the bits
   * gives the place on Hilbert's curve.
   */
  static void toHilbert(int[] point) {
    for (int bit = Quantiles.RANK_BITS - 1; bit > 0; bit--) {
      int lower = (1 << bit) - 1;
      for (int i = 0; i < point.length; i++) {
        // Where the bit is set, the lower bits of the first axis are inverted; else they are
        // exchanged with this one's.
        int isSet = -(point[i] >>> bit & 1);
        int exchanged = (point[0] ^ point[i]) & lower & ~isSet;
        point[0] ^= exchanged | (lower & isSet);
        point[i] ^= exchanged;
      }
    }
    for (int i = 1; i < point.length; i++) {
      point[i] ^= point[i - 1];
    }
    int flips = 0;
    for (int rest = point[point.length - 1] >>> 1; rest != 0; rest >>>= 1) {
      flips ^= rest;
    }
    for (int i = 0; i < point.length; i++) {
      point[i] ^= flips;
    }
  }

  /** Appends the highest bit of each number, then the next of each, and so on. */
  static void interleave(int[] point, KeyBuffer out) {
    int half = Quantiles.RANK_BITS / 2;
    for (int top = Quantiles.RANK_BITS; top > 0; top -= half) {
      long bits = 0;
      for (int bit = top - 1; bit >= top - half; bit--) {
        for (int number : point) {
          bits = bits << 1 | (number >>> bit & 1);
        }
      }
      out.putBytes(bits, (half * point.length + 7) / Byte.SIZE);
    }
  }
}
