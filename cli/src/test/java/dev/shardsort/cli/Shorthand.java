package dev.shardsort.cli;

import dev.shardsort.testing.Case;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** Short forms for tests of tables: ¶ is LF, → is a tab, and every other character is one byte. */
final class Shorthand {
  private Shorthand() {}

  static String unfold(String text) {
    return text.replace('¶', '\n').replace('→', '\t');
  }

  static Path write(Path file, String text) throws IOException {
    Files.createDirectories(file.getParent());
    return Files.write(file, Case.bytes(unfold(text)));
  }

  /** Runs some words, and then further arguments as they are. */
  static Outcome run(String words, Object... more) {
    return Outcome.of("", Stream.concat(Stream.of(words.split(" ")), Stream.of(more)).toArray());
  }
}
