package dev.shardsort.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shardsort.support.bytes.ByteSink;

/** An opened destination. Closing it without a commit leaves an existing file as it was. */
public interface Output extends AutoCloseable {
  /** Opens a destination, and fails now if it can be seen to be unwritable. */
  static Output open(Destination destination) {
    if (destination instanceof Destination.OfPath named && AtomicFile.suits(named.path())) {
      return AtomicFile.create(named);
    }
    return new StreamOutput(destination);
  }

  /** Writes all of a small text to a destination. */
  static void writeText(Destination destination, String text) {
    try (Output output = open(destination)) {
      output.writeText(text);
    }
  }

  /** Writes a small text as the whole output, and commits it. */
  default void writeText(String text) {
    byte[] bytes = text.getBytes(UTF_8);
    sink().write(bytes, 0, bytes.length);
    commit();
  }

  /**
   * Sets what stands before all else. A stream gets it only with the first record, or the commit.
   */
  void begin(byte[] preamble);

  /** Takes the output that follows the preamble. */
  ByteSink sink();

  /** Says that the output is complete. */
  void commit();

  @Override
  void close();
}
