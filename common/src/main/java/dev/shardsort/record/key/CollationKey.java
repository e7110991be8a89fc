package dev.shardsort.record.key;

import dev.shardsort.posix.StrcollKeys;
import dev.shardsort.support.bytes.ByteSearch;

/**
 * Text in the C library's order. As in GNU sort, empty text comes first, and text with zero bytes
 * is compared piece by piece between them.
 *
 * @param keepsDistinct whether the bytes of two texts break a tie. The C library gives one weight
 *     to all invalid bytes and unknown characters, so different texts can tie.
 */
record CollationKey(StrcollKeys keys, boolean keepsDistinct) implements KeyEncoder {

  @Override
  public void encode(byte[] text, int from, int to, KeyBuffer key) {
    for (int start = from, end; start <= to && from < to; start = end + 1) {
      end = endOfStretch(text, start, to);
      int length = keys.transform(text, start, end);
      key.put(1);
      key.put(keys.key(), 0, length);
      key.put(0);
    }
    key.put(0);
    if (keepsDistinct) {
      key.putText(text, from, to);
    }
  }

  static int endOfStretch(byte[] text, int from, int to) {
    return ByteSearch.indexOf(text, from, to, (byte) 0);
  }
}
