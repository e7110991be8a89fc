package dev.shardsort.input;

import dev.shardsort.SortException;
import dev.shardsort.storage.PageStore;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.bytes.ByteSourceStream;
import dev.shardsort.support.progress.Progress;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.LongConsumer;

/** One input of a sort. */
public interface Source {
  /** A source for each path. */
  static List<Source> ofPaths(List<Path> paths) {
    return paths.stream().<Source>map(OfPath::new).toList();
  }

  /**
   * Starts the stage of reading some sources, and returns the same sources with their streams
   * counted. Any that cannot be read is refused now, before another has been consumed.
   */
  static List<Source> withProgress(List<Source> sources, Progress progress, String phase) {
    long totalBytes = 0;
    boolean known = true;
    for (Source source : sources) {
      Optional<InputFile> file =
          source instanceof OfPath named ? Optional.of(InputFile.of(named)) : Optional.empty();
      totalBytes += file.map(InputFile::length).orElse(0L);
      known &= file.isPresent() && file.get().isRegular();
    }
    LongConsumer counter = progress.startCounting(phase, known ? totalBytes : 0);
    return sources.stream().<Source>map(source -> new CountingSource(source, counter)).toList();
  }

  /** What a report or a list of jobs calls inputs of these names. */
  static String title(List<String> names) {
    return names.size() <= 1
        ? String.join("", names)
        : names.get(0) + " and " + (names.size() - 1) + " more";
  }

  /** What messages call it. */
  String name();

  /** Its bytes from the start. The caller closes the stream. */
  InputStream open() throws IOException;

  /** The same bytes for reading at any position, if that needs no copy. */
  default Optional<ByteSource> inPlace() {
    return Optional.empty();
  }

  /** How many of its first bytes are a byte-order mark or header, and not records. */
  default int preambleBytes() {
    return 0;
  }

  /** Whatever a path names: a regular file, a pipe or a device. */
  record OfPath(String name, Path path) implements Source {
    public OfPath(Path path) {
      this(path.toString(), path);
    }

    @Override
    public InputStream open() throws IOException {
      return new ChangeCheckingStream(InputFile.of(this));
    }

    @Override
    public Optional<ByteSource> inPlace() {
      InputFile file = InputFile.of(this);
      return file.hasTrueSize() ? Optional.of(file) : Optional.empty();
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

  /** Bytes that have already been spooled. */
  record OfBytes(String name, ByteSource bytes) implements Source {
    @Override
    public InputStream open() {
      return new ByteSourceStream(bytes);
    }

    @Override
    public Optional<ByteSource> inPlace() {
      return Optional.of(bytes);
    }
  }

  /** Reads the source to its end. */
  default void copyTo(ByteSink sink) {
    byte[] buffer = new byte[PageStore.PAGE_BYTES];
    try (InputStream stream = open()) {
      for (int read; (read = stream.read(buffer)) >= 0; ) {
        sink.write(buffer, 0, read);
      }
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  /** The error for a failure to read this source. */
  default SortException unreadable(IOException cause) {
    return SortException.io(SortException.Kind.INPUT, "cannot read " + name(), cause);
  }
}
