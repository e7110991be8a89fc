package dev.shardsort.io;

import dev.shardsort.SortException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** One input of a sort. */
public sealed interface Source {
  /** What messages call it. */
  String name();

  /** Its bytes from the start. The caller closes the stream. */
  InputStream open() throws IOException;

  /** Whatever a path names: a regular file, a pipe or a device. */
  record OfPath(Path path) implements Source {
    @Override
    public String name() {
      return path.toString();
    }

    @Override
    public InputStream open() throws IOException {
      return Files.newInputStream(path);
    }
  }

  /** A stream that the caller owns and closes. It can be read once. */
  record OfStream(String name, InputStream stream) implements Source {
    @Override
    public InputStream open() {
      return new FilterInputStream(stream) {
        @Override
        public void close() {}
      };
    }
  }

  /** The error for a failure to read this source. */
  default SortException unreadable(IOException cause) {
    return SortException.io(SortException.Kind.INPUT, "cannot read " + name(), cause);
  }
}
