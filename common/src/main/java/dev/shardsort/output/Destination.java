package dev.shardsort.output;

import dev.shardsort.SortException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;

/** Where a sort's output goes. */
public sealed interface Destination {
  /** What messages call it. */
  String name();

  /** A regular file, which appears whole or not at all, or a pipe or device. */
  record OfPath(Path path) implements Destination {
    @Override
    public String name() {
      return path.toString();
    }
  }

  /** A stream that the caller owns and closes, and what to do before its first byte. */
  record OfStream(String name, OutputStream stream, Runnable onOpening) implements Destination {
    public OfStream(String name, OutputStream stream) {
      this(name, stream, () -> {});
    }
  }

  /** The error for a failure to write this destination. */
  default SortException unwritable(IOException cause) {
    boolean closedPipe = SortException.reason(cause).contains("Broken pipe");
    SortException.Kind kind =
        closedPipe ? SortException.Kind.CLOSED_PIPE : SortException.Kind.OUTPUT;
    return SortException.io(kind, "cannot write " + name(), cause);
  }
}
