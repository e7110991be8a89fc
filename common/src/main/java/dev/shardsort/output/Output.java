package dev.shardsort.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shardsort.compress.BinaryFormats;
import dev.shardsort.compress.Compression;
import dev.shardsort.manifest.Manifest;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.support.bytes.ByteSink;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** An opened destination. Closing it without a commit leaves an existing file as it was. */
public interface Output extends AutoCloseable {
  /** A file that other processes can add to, and how they must compress what they add. */
  record Shared(PositionalOutput file, Optional<Compression> compression) {}

  /** Opens a destination, and fails now if it can be seen to be unwritable. */
  static Output open(Destination destination) {
    return open(destination, SortOptions.DEFAULTS.with(Settings.ENCODING, "binary"), false);
  }

  /** The same for records, which are compressed if the name asks for that and detection is on. */
  static Output open(Destination destination, SortOptions options, boolean replacesInput) {
    if (destination instanceof Destination.OfOutput own) {
      return own.opener().get();
    }
    if (destination instanceof Destination.OfStream) {
      return new StreamOutput(destination);
    }
    if (options.isTable()) {
      BinaryFormats.checkOutputName(fileName(destination, options));
    }
    if (options.writesParts()) {
      return new PartsOutput(openParts(destination, options, replacesInput), options);
    }
    Output output =
        destination instanceof Destination.OfPath named
            ? openFile(named, options, replacesInput)
            : ObjectOutput.open(((Destination.InS3) destination).s3Name(), options);
    Optional<Compression> compression = options.compressionOf(destination.name());
    return compression.isPresent()
        ? new CompressedOutput(output, compression.get(), options.cores())
        : output;
  }

  /** Refuses, by a job's warnings, an output that would pass for the binary file that it ruins. */
  static void checkContent(
      Destination destination, SortOptions options, boolean replacesInput, List<String> warnings) {
    BinaryFormats.checkOutputOfLines(fileName(destination, options), replacesInput, warnings);
  }

  private static String fileName(Destination destination, SortOptions options) {
    return options.writesParts()
        ? Manifest.partName(0, options.get(Settings.PART_SUFFIX).orElse(""))
        : destination.name();
  }

  private static PartStore openParts(Destination folder, SortOptions options, boolean holdsInput) {
    if (holdsInput) {
      throw folder.unwritable(
          new IOException("it holds an input; give --output-dir another folder"));
    }
    return folder instanceof Destination.OfPath named
        ? PartFolder.open(named)
        : new PartPrefix(((Destination.InS3) folder).s3Name().asPrefix(), options);
  }

  private static Output openFile(
      Destination.OfPath named, SortOptions options, boolean replacesInput) {
    if (named.name().equals("/dev/stdout") || named.name().equals("/dev/stderr")) {
      // The stream itself, so that what a shell has already written there stays.
      FileDescriptor descriptor =
          named.name().endsWith("out") ? FileDescriptor.out : FileDescriptor.err;
      return new StreamOutput(
          new Destination.OfStream(named.name(), new FileOutputStream(descriptor)));
    }
    return AtomicFile.suits(named.path())
        ? AtomicFile.create(named, replacesInput, options.temporaryDirectories().get(0))
        : new StreamOutput(named);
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

  /** Says how large the output can get, if that is known before its records are written. */
  default void expect(long leastBytes, long mostBytes) {}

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
