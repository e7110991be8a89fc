package dev.shardsort.bench;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.shardsort.support.bytes.Sha256;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.GZIPInputStream;

/**
 * Checks that every run on an input writes what the first run wrote. Digests are compared, so that
 * only one output at a time takes up memory on the tmpfs.
 */
final class OutputCheck {
  private static final long MULTIPLIER = 0x9e3779b97f4a7c15L;

  private final Map<Path, FirstOutput> firstByInput = new HashMap<>();

  static String digest(Path file) throws IOException {
    Sha256 digest = new Sha256();
    Files.copy(file, digest.asStream());
    return digest.hex();
  }

  /**
   * A digest of the sequence of keys and of the set of rows, which ignores the order of ties. A key
   * cell must not be quoted or last in its row.
   */
  static String digest(Path file, List<Integer> keyCells) throws IOException {
    if (ParquetScenario.isParquet(file)) {
      return ParquetScenario.digest(file);
    }
    if (keyCells.isEmpty()) {
      return digest(file);
    }
    long keys = 0;
    long rows = 0;
    try (BufferedReader in = Files.newBufferedReader(file, ISO_8859_1)) {
      for (String line = in.readLine(); line != null; line = in.readLine()) {
        String[] cells =
            line.split(line.indexOf('\t') >= 0 ? "\t" : ",", Collections.max(keyCells) + 2);
        for (int cell : keyCells) {
          keys = Long.rotateLeft(keys * MULTIPLIER, Integer.SIZE) + checksum(cells[cell]);
        }
        rows += checksum(line);
      }
    }
    return keys + " " + rows;
  }

  /** The digest of a folder's gzip parts, decompressed and joined in order. */
  static String digestOfGzipParts(Path folder) throws IOException {
    Sha256 digest = new Sha256();
    try (Stream<Path> files = Files.list(folder)) {
      for (Path part : files.filter(file -> file.toString().endsWith(".gz")).sorted().toList()) {
        try (InputStream in = new GZIPInputStream(Files.newInputStream(part), 1 << 16)) {
          in.transferTo(digest.asStream());
        }
      }
    }
    return digest.hex();
  }

  private static long checksum(String text) {
    CRC32 crc = new CRC32();
    crc.update(text.getBytes(ISO_8859_1));
    return crc.getValue();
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
