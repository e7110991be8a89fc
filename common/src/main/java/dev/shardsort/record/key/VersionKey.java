package dev.shardsort.record.key;

import dev.shardsort.support.bytes.Ascii;

/**
 * {@code -V}: version order, as the coreutils manual defines it. Runs of digits compare as numbers;
 * between them a tilde comes before the end, the end before letters, and letters before all else.
 * File extensions count only when all before them is equal.
 */
final class VersionKey implements KeyEncoder {
  private static final int TILDE = 1;
  private static final int END = 2;
  private static final byte[] RANKS = ranks();

  @Override
  public void encode(byte[] text, int from, int to, KeyBuffer key) {
    key.put(group(text, from, to));
    putParts(text, from, extensionsStart(text, from, to), key);
    putParts(text, from, to, key);
  }

  /** Ranks a name: the empty one, then ".", then "..", then hidden names, then all others. */
  private static int group(byte[] text, int from, int to) {
    if (from == to || text[from] != '.') {
      return from == to ? 0 : 4;
    }
    return to - from == 1 ? 1 : to - from == 2 && text[from + 1] == '.' ? 2 : 3;
  }

  /** An extension is a dot, a letter or tilde, and any more letters, digits and tildes. */
  private static int extensionsStart(byte[] text, int from, int to) {
    int start = to;
    for (int at = to - 1; at >= from; at--) {
      if (text[at] == '.' && at + 1 < start && !Ascii.isDigit(text[at + 1])) {
        start = at;
      } else if (!Ascii.isLetter(text[at]) && !Ascii.isDigit(text[at]) && text[at] != '~') {
        break;
      }
    }
    return start;
  }

  private static void putParts(byte[] text, int from, int to, KeyBuffer key) {
    int at = from;
    do {
      for (; at < to && !Ascii.isDigit(text[at]); at++) {
        key.put(RANKS[text[at] & 0xff]);
      }
      key.put(END);
      at = DecimalKey.putWhole(text, at, to, 0, key);
    } while (at < to);
    key.put(END);
  }

  private static byte[] ranks() {
    byte[] ranks = new byte[256];
    int next = END + 1;
    for (boolean letters : new boolean[] {true, false}) {
      for (int value = 0; value < ranks.length; value++) {
        if (Ascii.isLetter(value) == letters && !Ascii.isDigit(value)) {
          ranks[value] = (byte) next++;
        }
      }
    }
    ranks['~'] = TILDE;
    return ranks;
  }
}
