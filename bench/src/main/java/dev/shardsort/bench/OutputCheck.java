package dev.shardsort.bench;

import dev.shardsort.support.bytes.Sha256;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;

/**
 * Holds every run on an input to the output of the first. Digests are compared, so that only one
 * output at a time takes up memory on the tmpfs.
 */
final class OutputCheck {

  private final Map<Path, FirstOutput> firstByInput = new HashMap<>();

  static String digest(Path file) throws IOException {
    Sha256 digest = new Sha256();
    Files.copy(file, digest.asStream());
    return digest.hex();
  }

  void verify(SortProgram program, String digest) throws IOException {
    FirstOutput first =
        program.sorts()
            ? firstByInput.computeIfAbsent(
                program.input(), input -> new FirstOutput(program.name(), digest))
            : new FirstOutput("generate", digest(program.input()));
    if (!first.digest().equals(digest)) {
      throw new IOException(
          "the output of '" + program.name() + "' differs from that of '" + first.writer() + "'");
    }
  }

  private record FirstOutput(String writer, String digest) {}
}
