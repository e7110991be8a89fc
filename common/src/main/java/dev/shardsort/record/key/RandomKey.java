package dev.shardsort.record.key;

import dev.shardsort.SortException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;

/**
 * {@code -R}: a salted hash of the text, so that equal keys stay together. MD5 gives GNU sort's
 * order.
 */
final class RandomKey implements KeyEncoder {
  private final byte[] salt;
  private final MessageDigest digest;

  RandomKey(byte[] salt) {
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
    digest.update(text, from, to - from);
    byte[] hash = digest.digest();
    key.put(hash, 0, hash.length);
    // Anybody can make two texts with one MD5, and -u must not take them for the same.
    key.putText(text, from, to);
  }
}
