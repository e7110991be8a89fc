package dev.shardsort.output;

import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.bytes.FileIo;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;

/**
 * Output to a regular file that appears whole or not at all: it is written under another name in
 * the same directory and renamed on commit. So the file may also be an input.
 */
public final class AtomicFile implements Output {
  private static final int MAX_LINKS = 40;

  private final Destination destination;
  private final Path target;
  private PartialFile partial;
  private int preambleBytes;

  private AtomicFile(Destination destination, Path target) throws IOException {
    this.destination = destination;
    this.target = target;
    this.partial = PartialFile.beside(target);
  }

  /** Whether renaming a file to this path would do what writing to it does. */
  static boolean suits(Path path) {
    try {
      Path target = followLinks(path);
      return !isDescriptor(target)
          && !(Files.exists(target)
              && Files.readAttributes(target, BasicFileAttributes.class).isOther());
    } catch (IOException e) {
      throw new Destination.OfPath(path).unwritable(e);
    }
  }

  static AtomicFile create(Destination.OfPath destination) {
    try {
      Path target = followLinks(destination.path());
      if (Files.isDirectory(target)) {
        throw new IOException("Is a directory");
      }
      if (Files.exists(target) && !Files.isWritable(target)) {
        throw new AccessDeniedException(destination.name());
      }
      return new AtomicFile(destination, target);
    } catch (IOException e) {
      throw destination.unwritable(e);
    }
  }

  @Override
  public void begin(byte[] preamble) {
    sinkAt(0).write(preamble);
    preambleBytes = preamble.length;
  }

  @Override
  public ByteSink sink() {
    return sinkAt(preambleBytes);
  }

  /** Takes the output from a position on. Any number of such sinks may be written at once. */
  public ByteSink sinkAt(long start) {
    return new ByteSink() {
      private long position = start;

      @Override
      public void write(byte[] bytes, int offset, int length) {
        try {
          FileIo.write(partial.channel(), ByteBuffer.wrap(bytes, offset, length), position);
        } catch (IOException e) {
          throw destination.unwritable(e);
        }
        position += length;
      }
    };
  }

  /** The file that a commit makes or replaces, with links followed. */
  public Path target() {
    return target;
  }

  /** Where other processes may write parts of the output before the commit. */
  public Path partialPath() {
    return partial.path();
  }

  /**
   * Moves what has been written to a fresh file, out of reach of any process that has this one
   * open.
   */
  public void fenceOtherWriters() {
    try (PartialFile old = partial) {
      partial = PartialFile.beside(target);
      old.copyTo(partial.channel());
    } catch (IOException e) {
      throw destination.unwritable(e);
    }
  }

  @Override
  public void commit() {
    try {
      partial.renameTo(target);
    } catch (IOException e) {
      throw destination.unwritable(e);
    }
  }

  @Override
  public void close() {
    partial.close();
  }

  /** The file that writing to the path would reach, which need not exist yet. */
  private static Path followLinks(Path path) throws IOException {
    Path current = path.toAbsolutePath();
    for (int links = 0; !isDescriptor(current) && Files.isSymbolicLink(current); links++) {
      if (links == MAX_LINKS) {
        throw new IOException("Too many levels of symbolic links");
      }
      current = current.resolveSibling(Files.readSymbolicLink(current));
    }
    return current;
  }

  /**
   * An open descriptor, as /dev/stdout is, must be written even when it leads to a regular file.
   */
  private static boolean isDescriptor(Path path) {
    return path.startsWith("/dev/fd") || path.startsWith("/proc");
  }
}
