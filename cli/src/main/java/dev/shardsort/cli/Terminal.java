package dev.shardsort.cli;

import dev.shardsort.input.Source;
import dev.shardsort.output.Destination;
import dev.shardsort.output.Output;
import dev.shardsort.support.posix.FileNames;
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
 */
record Terminal(InputStream in, OutputStream out, PrintStream err, SignalHandler signals) {
  static Terminal system() {
    return new Terminal(
        new FileInputStream(FileDescriptor.in),
        new FileOutputStream(FileDescriptor.out),
        System.err,
        SignalHandler.install());
  }

  /** The file of this name, or standard input for "-". */
  Source source(String name) {
    return name.equals("-")
        ? new Source.OfStream(
            "standard input", in, in instanceof FileInputStream ? Path.of("/dev/stdin") : null)
        : Source.of(path(name).toString(), path(name));
  }

  /** The file of this name, or standard output if there is none. */
  Destination destination(@Nullable String name) {
    if (out instanceof FileOutputStream && (name == null || name.equals("/dev/stdout"))) {
      OwnProcess.willWriteOutput();
    }
    return name == null
        ? new Destination.OfStream("standard output", out)
        : new Destination.OfPath(path(name));
  }

  /** Whether another process would find the same bytes under this name, and again and again. */
  static boolean isOwnFile(String name) {
    return !name.equals("-")
        && !name.matches("/(dev/(fd/|stdin)|proc/).*")
        && Files.isRegularFile(path(name))
        && FileNames.isText(path(name));
  }

  void print(String text) {
    Output.writeText(destination(null), text);
  }

  /** Prints a line that is not data. */
  void printMessage(String message) {
    err.println("shardsort: " + message);
  }

  void printWarnings(List<String> warnings) {
    warnings.forEach(warning -> printMessage("warning: " + warning));
  }

  static Path path(String name) {
    Path path = FileNames.toPath(name);
    OwnProcess.checkNotOfJvm(path);
    return path;
  }
}
