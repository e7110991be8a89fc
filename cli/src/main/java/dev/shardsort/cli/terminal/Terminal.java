package dev.shardsort.cli.terminal;

import dev.shardsort.folders.WorkerFiles;
import dev.shardsort.folders.WorkerSource;
import dev.shardsort.input.Inputs;
import dev.shardsort.input.Source;
import dev.shardsort.location.FileLocation;
import dev.shardsort.location.Location;
import dev.shardsort.location.PlainOutput;
import dev.shardsort.location.WorkerLocation;
import dev.shardsort.options.SortOptions;
import dev.shardsort.output.Destination;
import dev.shardsort.posix.FileNames;
import dev.shardsort.resources.JobResources;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The streams of one invocation. Data goes to {@code out} and all else to {@code err}.
 *
 * @param out unbuffered, so that a failed write is an exception and not a flag
 * @param knowsSchemes whether s3:// and workers:// have their meanings, or start a file's name like
 *     any other
 * @param workers how the command reads the workers' own folders, if it does that itself
 */
public record Terminal(
    InputStream in,
    OutputStream out,
    PrintStream err,
    SignalHandler signals,
    boolean knowsSchemes,
    @Nullable WorkerFiles workers) {
  public Terminal(InputStream in, OutputStream out, PrintStream err, SignalHandler signals) {
    this(in, out, err, signals, true, null);
  }

  public static Terminal system() {
    return new Terminal(
        new FileInputStream(FileDescriptor.in),
        new FileOutputStream(FileDescriptor.out),
        System.err,
        SignalHandler.install());
  }

  public Terminal withoutSchemes() {
    return new Terminal(in, out, err, signals, false, null);
  }

  public Terminal reading(WorkerFiles cluster) {
    return new Terminal(in, out, err, signals, knowsSchemes, cluster);
  }

  /** What a name means to this command. */
  public Location locate(String name) {
    return knowsSchemes ? location(name) : new FileLocation(path(name));
  }

  /** The location of a name: a file, unless it has a scheme such as s3://. */
  public static Location location(String name) {
    return Location.hasScheme(name) ? Location.of(name) : new FileLocation(path(name));
  }

  /** What these names stand for, with a source for each file of a folder and each object in S3. */
  public List<Source> listedSources(
      List<String> names, SortOptions options, JobResources resources) {
    return Inputs.expand(names.stream().map(this::source).toList(), options, resources);
  }

  /** The file of this name, or standard input for "-". */
  public Source source(String name) {
    if (name.equals("-")) {
      return new Source.OfStream(
          "standard input", in, in instanceof FileInputStream ? Path.of("/dev/stdin") : null);
    }
    Location location = locate(name);
    return location instanceof WorkerLocation folders
        ? new WorkerSource(folders.path(), workers)
        : location.source(location.toString());
  }

  /** The file of this name, or standard output if there is none. */
  public Destination destination(@Nullable String name) {
    if (out instanceof FileOutputStream && (name == null || name.equals("/dev/stdout"))) {
      OwnProcess.willWriteOutput();
    }
    return name == null
        ? new Destination.OfStream("standard output", out)
        : locate(name).destination();
  }

  /** Whether the name is a regular file, which other processes can open and read repeatedly. */
  public static boolean isOwnFile(String name) {
    return !name.equals("-")
        && !name.matches("/(dev/(fd/|stdin)|proc/).*")
        && Files.isRegularFile(path(name))
        && FileNames.isText(path(name));
  }

  public void print(String text) {
    try (PlainOutput output = new PlainOutput(destination(null))) {
      output.writeText(text);
    }
  }

  /** Prints a line that is not data. */
  public void printMessage(String message) {
    err.println("shardsort: " + message);
  }

  public void printWarnings(List<String> warnings) {
    warnings.forEach(warning -> printMessage("warning: " + warning));
  }

  public static Path path(String name) {
    Path path = FileNames.toPath(name);
    OwnProcess.checkNotOfJvm(path);
    return path;
  }
}
