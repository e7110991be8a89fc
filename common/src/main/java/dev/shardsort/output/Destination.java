package dev.shardsort.output;

import dev.shardsort.SortException;
import dev.shardsort.manifest.Manifest;
import dev.shardsort.s3.S3Name;
import dev.shardsort.support.text.Printable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Pipe;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;

/** Where a sort's output goes. */
public interface Destination {
  /** What messages call it. */
  String name();

  /** A regular file, which appears whole or not at all, or a pipe or device. */
  record OfPath(Path path) implements Destination {
    @Override
    public String name() {
      return path.toString();
    }
  }

  /** An object in S3, which appears whole or not at all, or a prefix for parts. */
  record InS3(S3Name s3Name) implements Destination {
    @Override
    public String name() {
      return Printable.of(s3Name.toString());
    }
  }

  /** A stream that the caller owns and closes, and what to do before its first byte. */
  record OfStream(String name, OutputStream stream, Runnable onOpening) implements Destination {
    public OfStream(String name, OutputStream stream) {
      this(name, stream, () -> {});
    }
  }

  /**
   * A file of the caller's own making. Parts go into it one after another, and {@code onManifest}
   * is told where each ends.
   */
  record OfFile(String name, OutputFile content, Consumer<Manifest> onManifest)
      implements Destination {}

  /** The error for a failure to write this destination. */
  default SortException unwritable(IOException cause) {
    boolean closedPipe = SortException.reason(cause).equals(closedPipeReason());
    SortException.Kind kind =
        closedPipe ? SortException.Kind.CLOSED_PIPE : SortException.Kind.OUTPUT;
    return SortException.io(kind, "cannot write " + name(), cause);
  }

  /** The error for a destination that is refused for this reason. */
  default SortException unwritable(String reason) {
    return unwritable(new IOException(reason));
  }

  /** The file, if it is named. */
  default Optional<Path> file() {
    return this instanceof OfPath named ? Optional.of(named.path()) : Optional.empty();
  }

  /**
   * Java hides the error's number, and its text is in the user's language; so this provokes one.
   */
  private static String closedPipeReason() {
    try {
      Pipe pipe = Pipe.open();
      try (Pipe.SinkChannel sink = pipe.sink()) {
        pipe.source().close();
        sink.write(ByteBuffer.allocate(1));
      } catch (IOException expected) {
        return SortException.reason(expected);
      }
    } catch (IOException noDescriptors) {
      // English is the likeliest.
    }
    return "Broken pipe";
  }
}
