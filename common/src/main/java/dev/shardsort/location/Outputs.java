package dev.shardsort.location;

import dev.shardsort.SortException;
import dev.shardsort.compress.BinaryFormats;
import dev.shardsort.compress.Compression;
import dev.shardsort.folders.WorkerDestination;
import dev.shardsort.options.SortOptions;
import dev.shardsort.output.Destination;
import dev.shardsort.output.Output;
import dev.shardsort.output.OutputFile;
import dev.shardsort.output.disk.AtomicFile;
import dev.shardsort.output.disk.PartFolder;
import dev.shardsort.output.parts.JoinedParts;
import dev.shardsort.output.parts.PartOptions;
import dev.shardsort.output.parts.PartStore;
import dev.shardsort.output.parts.PartsOutput;
import dev.shardsort.output.s3.ObjectFile;
import dev.shardsort.output.s3.PartPrefix;
import dev.shardsort.output.single.CompressedFile;
import dev.shardsort.output.single.SingleOutput;
import dev.shardsort.output.single.StreamFile;
import dev.shardsort.resources.JobResources;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.util.List;
import java.util.Optional;

/** Opens destinations. This is the only place that chooses a kind of output. */
public final class Outputs {
  private Outputs() {}

  /** For a job's records. It fails now if the destination can be seen to be unwritable. */
  public static Output open(
      Destination destination, SortOptions options, boolean replacesInput, JobResources resources) {
    if (options.isTable() && isNamed(destination)) {
      BinaryFormats.checkOutputName(
          fileName(destination, options), Optional.of(true).filter(known -> options.isParquet()));
    }
    if (destination instanceof WorkerDestination workers) {
      return new PartsOutput(
          workers.open(options.writesParts(), resources.cancellation()),
          PartOptions.of(options),
          resources);
    }
    return options.writesParts() && !(destination instanceof Destination.OfStream)
        ? new PartsOutput(
            openParts(destination, PartOptions.of(options), replacesInput, resources),
            PartOptions.of(options),
            resources)
        : new SingleOutput(
            openFile(destination, options, replacesInput, resources),
            options::compressionOf,
            resources);
  }

  /**
   * Fails now if a named destination cannot be written, for a job that is about to wait for its
   * input.
   */
  public static void checkWritable(
      Destination destination, SortOptions options, JobResources resources) {
    if (isNamed(destination)) {
      open(destination, options, /* replacesInput= */ false, resources).close();
      resources.clearStores();
    }
  }

  /** For records that stay within the job. */
  public static Output of(OutputFile file, JobResources resources) {
    return new SingleOutput(file, name -> Optional.empty(), resources);
  }

  /**
   * Refuses, by what a job has detected and warned of, an output that would pass for another
   * format, or for the binary file that it ruins.
   */
  public static void checkContent(
      Destination destination,
      SortOptions options,
      boolean replacesInput,
      List<String> detected,
      List<String> warnings) {
    boolean isParquet =
        !detected.isEmpty() && detected.get(0).startsWith(BinaryFormats.PARQUET_DESCRIPTION);
    if ((options.isTable() || isParquet) && isNamed(destination)) {
      BinaryFormats.checkOutputName(fileName(destination, options), Optional.of(isParquet));
    }
    BinaryFormats.checkOutputOfLines(fileName(destination, options), replacesInput, warnings);
  }

  /** It is compressed if its name asks for that, and detection is on. */
  static OutputFile openFile(
      Destination destination, SortOptions options, boolean replacesInput, JobResources resources) {
    if (destination instanceof WorkerDestination workers) {
      throw SortException.usage(
          "only the parts of --output-dir can be written to " + workers.name());
    }
    if (!isNamed(destination)) {
      return destination instanceof Destination.OfFile own
          ? own.content()
          : new StreamFile(destination);
    }
    OutputFile file =
        destination instanceof Destination.OfPath named
            ? openPath(named, replacesInput, resources)
            : ObjectFile.open(((Destination.InS3) destination).s3Name(), resources);
    Optional<Compression> compression = options.compressionOf(destination.name());
    return compression.isPresent() ? new CompressedFile(file, compression.get(), resources) : file;
  }

  private static boolean isNamed(Destination destination) {
    return destination instanceof Destination.OfPath
        || destination instanceof Destination.InS3
        || destination instanceof WorkerDestination;
  }

  private static String fileName(Destination destination, SortOptions options) {
    return options.writesParts() ? PartOptions.of(options).nameOf(0) : destination.name();
  }

  private static PartStore openParts(
      Destination folder, PartOptions options, boolean holdsInput, JobResources resources) {
    if (holdsInput) {
      throw folder.unwritable("it holds an input; give --output-dir another folder");
    }
    if (folder instanceof Destination.OfFile own) {
      return new JoinedParts(own);
    }
    return folder instanceof Destination.OfPath named
        ? PartFolder.open(named)
        : new PartPrefix(((Destination.InS3) folder).s3Name().asPrefix(), options, resources);
  }

  private static OutputFile openPath(
      Destination.OfPath named, boolean replacesInput, JobResources resources) {
    if (named.name().equals("/dev/stdout") || named.name().equals("/dev/stderr")) {
      // The stream itself, so that what a shell has already written there stays.
      FileDescriptor descriptor =
          named.name().endsWith("out") ? FileDescriptor.out : FileDescriptor.err;
      return new StreamFile(
          new Destination.OfStream(named.name(), new FileOutputStream(descriptor)));
    }
    return AtomicFile.suits(named.path())
        ? AtomicFile.create(named, replacesInput, resources.firstTemporaryDirectory())
        : new StreamFile(named);
  }
}
