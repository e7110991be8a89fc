package dev.shardsort.record.key;

import dev.shardsort.SortException;
import dev.shardsort.posix.NativeLocale;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import org.jspecify.annotations.Nullable;

/**
 * {@code -R}: a salted hash of the text, so that equal keys stay together. MD5 gives GNU sort's
 * order.
 */
final class RandomKey implements KeyEncoder {
  private final byte[] salt;
  private final MessageDigest digest;
  private final KeyEncoder tieBreak;
  private final NativeLocale.@Nullable Transformer transformer;

  RandomKey(byte[] salt, PosixLocale locale, KeyEncoder tieBreak) {
    this.tieBreak = tieBreak;
    NativeLocale collation = locale.collation();
    this.transformer = collation == null ? null : collation.newTransformer();
    this.salt = salt;
    try {
      this.digest = MessageDigest.getInstance("MD5");
    } catch (NoSuchAlgorithmException e) {
      throw new SortException(
          SortException.Kind.USAGE, "-R needs MD5, which this Java has turned off", e);
    }
  }

  @Override
  public void encode(byte[] text, int from, int to, KeyBuffer key) {
    digest.update(salt);
    if (transformer == null) {
      digest.update(text, from, to - from);
    }
    for (int start = from, end; transformer != null && start < to; start = end + 1) {
      end = CollationKey.endOfStretch(text, start, to);
      int length = transformer.transform(text, start, end);
      digest.update(transformer.key(), 0, length);
      digest.update((byte) 0);
    }
    byte[] hash = digest.digest();
    key.put(hash, 0, hash.length);
    // MD5 collisions are easy to make, so the text follows its hash, and -u keeps both texts. Under
    // a locale, GNU sort ignores a final zero byte.
    boolean endsInZero = transformer != null && to > from && text[to - 1] == 0;
    tieBreak.encode(text, from, endsInZero ? to - 1 : to, key);
  }
}
