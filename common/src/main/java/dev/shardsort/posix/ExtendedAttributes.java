package dev.shardsort.posix;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.sun.jna.Native;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;

/** A file's extended attributes, which on Linux include its ACL and its security label. */
public final class ExtendedAttributes {
  /** Linux's limit on a value, and on the list of names. */
  private static final int MAX_BYTES = 1 << 16;

  private static final int NOT_SUPPORTED = 95;

  /** Attributes that describe the content. They are not copied, since a write drops them too. */
  private static final Set<String> OF_CONTENT =
      Set.of("security.capability", "security.ima", "security.evm");

  private ExtendedAttributes() {}

  /**
   * Gives the target the source's attributes and no others, such as an ACL inherited from its
   * folder.
   */
  public static void copy(Path source, Path target) throws IOException {
    if (!LibC.isLinux() || (AttributeProbe.findsNone(source) && AttributeProbe.findsNone(target))) {
      return;
    }
    if (!LibC.isAvailable()) {
      throw new IOException("JNA cannot be loaded");
    }
    byte[] path = LibC.terminated(FileNames.toBytes(target));
    Map<String, byte[]> wanted = read(LibC.terminated(FileNames.toBytes(source)));
    Map<String, byte[]> present = read(path);
    for (String name : present.keySet()) {
      if (!wanted.containsKey(name)) {
        check(LibC.call("lremovexattr", path, cName(name)));
      }
    }
    for (Map.Entry<String, byte[]> attribute : wanted.entrySet()) {
      byte[] value = attribute.getValue();
      if (!Arrays.equals(value, present.get(attribute.getKey()))) {
        check(
            LibC.call(
                "lsetxattr",
                path,
                cName(attribute.getKey()),
                LibC.terminated(value),
                (long) value.length,
                0));
      }
    }
  }

  private static Map<String, byte[]> read(byte[] path) throws IOException {
    byte[] buffer = new byte[MAX_BYTES];
    long listed = LibC.callLong("listxattr", path, buffer, (long) buffer.length);
    Map<String, byte[]> attributes = new HashMap<>();
    if (listed == 0 || (listed < 0 && Native.getLastError() == NOT_SUPPORTED)) {
      return attributes;
    }
    for (String name : new String(buffer, 0, check(listed), ISO_8859_1).split("\0")) {
      if (!OF_CONTENT.contains(name)) {
        int length =
            check(LibC.callLong("getxattr", path, cName(name), buffer, (long) buffer.length));
        attributes.put(name, Arrays.copyOf(buffer, length));
      }
    }
    return attributes;
  }

  private static byte[] cName(String name) {
    return LibC.terminated(name.getBytes(ISO_8859_1));
  }

  private static int check(long result) throws IOException {
    if (result < 0) {
      throw LibC.lastError();
    }
    return (int) result;
  }
}
