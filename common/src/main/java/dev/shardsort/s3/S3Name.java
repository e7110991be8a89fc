package dev.shardsort.s3;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shardsort.SortException;
import dev.shardsort.support.text.Printable;

/**
 * An object, or a prefix if the key is empty or ends in a slash. The key is taken as it is typed.
 */
public record S3Name(String bucket, String key) {
  private static final String SCHEME = "s3://";
  private static final int MAX_KEY_BYTES = 1024;

  public static boolean matches(String name) {
    return name.startsWith(SCHEME);
  }

  /** Parses a name. An ARN is refused as a bucket, because it could name another server. */
  public static S3Name parse(String name) {
    String[] parts = name.substring(SCHEME.length()).split("/", 2);
    String key = parts.length == 2 ? parts[1] : "";
    if (!parts[0].matches("[A-Za-z0-9][A-Za-z0-9._-]{1,254}")) {
      throw SortException.usage(
          "invalid name '" + Printable.of(name) + "': expected s3://BUCKET/KEY");
    }
    if (!UTF_8.newEncoder().canEncode(key) || key.getBytes(UTF_8).length > MAX_KEY_BYTES) {
      throw SortException.usage(
          "a key in "
              + SCHEME
              + parts[0]
              + " must be UTF-8 text of at most "
              + MAX_KEY_BYTES
              + " bytes");
    }
    return new S3Name(parts[0], key);
  }

  public boolean isPrefix() {
    return key.isEmpty() || key.endsWith("/");
  }

  /** This name as a folder, ending in a slash. */
  public S3Name asPrefix() {
    return isPrefix() ? this : new S3Name(bucket, key + "/");
  }

  /** A name in this folder. */
  public S3Name resolve(String child) {
    return new S3Name(bucket, asPrefix().key + child);
  }

  /** Whether this is the other name, or lies in the folder of that name. */
  public boolean isWithin(S3Name other) {
    return bucket.equals(other.bucket) && asPrefix().key.startsWith(other.asPrefix().key);
  }

  /** The rest of the key after a folder that contains this name. */
  public String relativeTo(S3Name folder) {
    return key.substring(folder.asPrefix().key.length());
  }

  @Override
  public String toString() {
    return SCHEME + bucket + "/" + key;
  }
}
