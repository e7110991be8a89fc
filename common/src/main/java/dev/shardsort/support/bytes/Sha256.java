package dev.shardsort.support.bytes;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

/** SHA-256 digests, in lower-case hex. */
public final class Sha256 implements ByteSink {
  private final MessageDigest digest;

  public Sha256() {
    try {
      digest = MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("every JVM has SHA-256", e);
    }
  }

  public static String of(byte[] bytes) {
    Sha256 sha = new Sha256();
    sha.write(bytes);
    return sha.hex();
  }

  @Override
  public void write(byte[] bytes, int offset, int length) {
    digest.update(bytes, offset, length);
  }

  /** The digest of all that has been written. To be called once. */
  public String hex() {
    return HexFormat.of().formatHex(digest.digest());
  }
}
