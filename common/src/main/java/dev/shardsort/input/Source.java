package dev.shardsort.input;

import dev.shardsort.SortException;
import dev.shardsort.prefetch.Prefetcher;
import dev.shardsort.s3.S3Name;
import dev.shardsort.storage.PageStore;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.bytes.ByteSourceStream;
import dev.shardsort.support.text.Printable;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One input of a sort. */
public interface Source {
  /** A source for each path. */
  static List<Source> ofPaths(List<Path> paths) {
    return paths.stream().map(path -> of(path.toString(), path)).toList();
  }

  /** Whatever a path names, which may be a folder of parts. */
  static Source of(String name, Path path) {
    return PartsFolder.isOutput(path) ? PartsSource.inFolder(name, path) : new OfPath(name, path);
  }

  /** What a report or a list of jobs calls inputs of these names. */
  static String title(List<String> names) {
    return names.size() <= 1
        ? String.join("", names)
        : names.get(0) + " and " + (names.size() - 1) + " more";
  }

  /** What messages call it. */
  String name();

  /**
   * The name that the user gave, which may be that of a folder. The names of folders below it can
   * hold columns.
   */
  default String folder() {
    return name();
  }

  /** The sources that it stands for, if it is a name that others must look up. */
  default List<Source> expand(Prefetcher prefetcher) {
    return List.of(this);
  }

  /** Its bytes from the start. The caller closes the stream. */
  InputStream open() throws IOException;

  /** Its bytes for reading at any position, if that needs no copy. */
  default Optional<ByteSource> inPlace() {
    return Optional.empty();
  }

  /** How many of its first bytes are a byte-order mark or header, and not records. */
  default int preambleBytes() {
    return 0;
  }

  /**
   * How many of the last bytes that {@link #inPlace} gave are a footer. A stream leaves them out by
   * itself.
   */
  default int postambleBytes() {
    return 0;
  }

  /**
   * Whether it is a file that has been appended to since it was opened. It fails on other changes.
   */
  default boolean hasGrown() {
    return false;
  }

  /** What its user should be told of it, whatever it holds. */
  default Optional<String> warning() {
    return Optional.empty();
  }

  /** Whether it can be read once more, and without waiting for anybody. */
  default boolean isRepeatable() {
    return false;
  }

  /** What all archives of its job may unpack to, if this is one of them. */
  default long maxUnpackedBytes() {
    return Long.MAX_VALUE;
  }

  /**
   * Whether it reads the regular file at this path, or one in the folder there, under whatever
   * name.
   */
  default boolean isFile(Optional<Path> path) {
    return false;
  }

  /** Whether it reads this object in S3, or one under this prefix. */
  default boolean isObject(S3Name name) {
    return false;
  }

  private static boolean areSameFile(@Nullable Path own, Optional<Path> other) {
    try {
      if (own == null || other.isEmpty()) {
        return false;
      }
      return Files.isDirectory(other.get())
          ? own.toRealPath().startsWith(other.get().toRealPath())
          : Files.isRegularFile(other.get()) && Files.isSameFile(own, other.get());
    } catch (IOException unreadable) {
      return false;
    }
  }

  /** Whatever a path names: a regular file, a pipe or a device. */
  record OfPath(String name, Path path) implements Source {
    public OfPath(Path path) {
      this(path.toString(), path);
    }

    @Override
    public InputStream open() throws IOException {
      return InputFile.of(this).open();
    }

    @Override
    public Optional<ByteSource> inPlace() {
      InputFile file = InputFile.of(this);
      return file.hasTrueSize() ? Optional.of(file) : Optional.empty();
    }

    @Override
    public boolean isFile(Optional<Path> other) {
      return areSameFile(path, other);
    }

    @Override
    public boolean isRepeatable() {
      return InputFile.of(this).isRegular();
    }
  }

  /**
   * A stream that the caller owns and closes. It can be read once.
   *
   * @param descriptor the path of its descriptor, if it has one
   */
  record OfStream(String name, InputStream stream, @Nullable Path descriptor) implements Source {
    public OfStream(String name, InputStream stream) {
      this(name, stream, null);
    }

    @Override
    public boolean isFile(Optional<Path> other) {
      return areSameFile(descriptor, other);
    }

    @Override
    public InputStream open() {
      return new FilterInputStream(stream) {
        @Override
        public void close() {}
      };
    }
  }

  /** An object in S3, or all under a prefix. {@link ObjectListing} makes it what a job reads. */
  record InS3(S3Name s3Name) implements Source {
    @Override
    public String name() {
      return Printable.of(s3Name.toString());
    }

    @Override
    public InputStream open() throws IOException {
      if (s3Name.isPrefix()) {
        throw new IOException("it is a prefix; name a single object");
      }
      return ObjectListing.expand(List.of(this), Prefetcher.NONE).get(0).open();
    }
  }

  /** Bytes that have already been spooled. */
  record OfBytes(String name, ByteSource bytes, Optional<String> warning) implements Source {
    public OfBytes(String name, ByteSource bytes) {
      this(name, bytes, Optional.empty());
    }

    @Override
    public boolean isRepeatable() {
      return true;
    }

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
