package dev.shardsort.cli;

import dev.shardsort.SortException;
import dev.shardsort.input.Source;
import dev.shardsort.output.Destination;
import dev.shardsort.output.Output;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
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
        ? new Source.OfStream("standard input", in)
        : new Source.OfPath(path(name));
  }

  /** The file of this name, or standard output if there is none. */
  Destination destination(@Nullable String name) {
    return name == null
        ? new Destination.OfStream("standard output", out)
        : new Destination.OfPath(path(name));
  }

  /** Whether another process would find the same bytes under this name, and again and again. */
  static boolean isOwnFile(String name) {
    return !name.equals("-")
        && !name.matches("/(dev/(fd/|stdin)|proc/).*")
        && Files.isRegularFile(path(name));
  }

  void print(String text) {
    Output.writeText(destination(null), text);
  }

  /** Prints a line that is not data. */
  void printMessage(String message) {
    err.println("shardsort: " + message);
  }

  static Path path(String name) {
    if (name.isEmpty()) {
      throw SortException.usage("a file name is empty");
    }
    try {
      return Path.of(name);
    } catch (InvalidPathException e) {
      throw SortException.usage("invalid file name '" + name + "': " + e.getReason());
    }
  }
}
