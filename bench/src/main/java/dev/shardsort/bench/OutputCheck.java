package dev.shardsort.bench;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;

/**
 * Holds every run on an input to the output of the first. Digests are compared, so that only one
 * output at a time takes up memory on the tmpfs.
 */
final class OutputCheck {
  private static final int READ_BYTES = 1 << 16;

  private final Map<Path, FirstOutput> firstByInput = new HashMap<>();

  static String digest(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      MessageDigest digest = MessageDigest.getInstance("SHA-256");
      byte[] buffer = new byte[READ_BYTES];
      for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
        digest.update(buffer, 0, count);
      }
      return HexFormat.of().formatHex(digest.digest());
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("every JVM has SHA-256", e);
    }
  }

  void verify(Contender contender, String digest) throws IOException {
    FirstOutput first =
        contender.sorts()
            ? firstByInput.computeIfAbsent(
                contender.input(), input -> new FirstOutput(contender.name(), digest))
            : new FirstOutput("generate", digest(contender.input()));
    if (!first.digest().equals(digest)) {
      throw new IOException(
          "the output of '" + contender.name() + "' differs from that of '" + first.writer() + "'");
    }
  }

  private record FirstOutput(String writer, String digest) {}
}
