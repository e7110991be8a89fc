package dev.shardsort.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.compress.BinaryFormats;
import dev.shardsort.support.compress.Compression;
import dev.shardsort.support.parts.Manifest;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.util.Optional;

/** An opened destination. Closing it without a commit leaves an existing file as it was. */
public interface Output extends AutoCloseable {
  /** A file that other processes can add to, and how they must compress what they add. */
  record Shared(AtomicFile file, Optional<Compression> compression) {}

  /** Opens a destination, and fails now if it can be seen to be unwritable. */
  static Output open(Destination destination) {
    return open(destination, SortOptions.DEFAULTS.with(Settings.ENCODING, "binary"), false);
  }

  /** The same for records, which are compressed if the name asks for that and detection is on. */
  static Output open(Destination destination, SortOptions options, boolean replacesInput) {
    if (destination instanceof Destination.OfOutput own) {
      return own.opener().get();
    }
    if (!(destination instanceof Destination.OfPath named)) {
      return new StreamOutput(destination);
    }
    if (options.writesParts()) {
      if (options.isTable()) {
        BinaryFormats.checkOutputName(
            Manifest.partName(0, options.get(Settings.PART_SUFFIX).orElse("")));
      }
      return new PartsOutput(PartFolder.open(named, replacesInput), options);
    }
    if (named.name().equals("/dev/stdout") || named.name().equals("/dev/stderr")) {
      // The stream itself, so that what a shell has already written there stays.
      FileDescriptor descriptor =
          named.name().endsWith("out") ? FileDescriptor.out : FileDescriptor.err;
      return new StreamOutput(
          new Destination.OfStream(named.name(), new FileOutputStream(descriptor)));
    }
    if (options.isTable()) {
      BinaryFormats.checkOutputName(named.name());
    }
    Output output =
        AtomicFile.suits(named.path())
            ? AtomicFile.create(named, replacesInput, options.temporaryDirectories().get(0))
            : new StreamOutput(destination);
    Optional<Compression> compression = options.compressionOf(named.name());
    return compression.isPresent()
        ? new CompressedOutput(output, compression.get(), options.cores())
        : output;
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

  /** Adds what stands after all records. */
  default void end(byte[] postamble) {
    if (postamble.length > 0) {
      sink().write(postamble);
    }
  }

  /** The file, if other processes can add to it. All that was written so far is then in it. */
  default Optional<Shared> share() {
    return Optional.empty();
  }

  /** Whether it is one file, of which nothing shows before the commit. */
  default boolean isAtomic() {
    return false;
  }

  /** Says that the output is complete. */
  void commit();

  @Override
  void close();
}
