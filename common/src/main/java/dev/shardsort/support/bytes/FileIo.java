package dev.shardsort.support.bytes;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The loops and attributes that every user of a file channel needs. */
public final class FileIo {
  private FileIo() {}

  /** Writes all remaining bytes at a position. */
  public static void write(FileChannel channel, ByteBuffer bytes, long position)
      throws IOException {
    for (long next = position; bytes.hasRemaining(); ) {
      next += channel.write(bytes, next);
    }
  }

  /** Reads from a position until the buffer is full or the file ends. */
  public static void read(FileChannel channel, ByteBuffer target, long position)
      throws IOException {
    for (long next = position; target.hasRemaining(); ) {
      int read = channel.read(target, next);
      if (read < 0) {
        return;
      }
      next += read;
    }
  }

  /** Attributes that make a new file its owner's alone, where the file system has the notion. */
  public static FileAttribute<?>[] ownerOnly(Path place) {
    return permissions(place, "rw-------");
  }

  /** Attributes that give a new file permissions, spelled as {@code ls} does. */
  public static FileAttribute<?>[] permissions(Path place, String permissions) {
    if (!place.getFileSystem().supportedFileAttributeViews().contains("posix")) {
      return new FileAttribute<?>[0];
    }
    return new FileAttribute<?>[] {
      PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(permissions))
    };
  }

  /** Closes a file or a socket, if there is one, when nothing more is wanted of it. */
  public static void closeQuietly(@Nullable Closeable resource) {
    try {
      if (resource != null) {
        resource.close();
      }
    } catch (IOException ignored) {
      // Whoever needs its bytes to be stored has closed it already, and seen any failure.
    }
  }

  /** Removes a file, or a folder with all that it holds. Links are not followed. */
  public static void removeTree(Path top) throws IOException {
    if (Files.isDirectory(top, LinkOption.NOFOLLOW_LINKS)) {
      try (DirectoryStream<Path> entries = Files.newDirectoryStream(top)) {
        for (Path entry : entries) {
          removeTree(entry);
        }
      }
    }
    Files.deleteIfExists(top);
  }

  /** Replaces a small file in one step, and returns when that is on the disk. */
  public static void replaceDurably(Path file, byte[] content) throws IOException {
    Path next = file.resolveSibling(file.getFileName() + ".new");
    Files.deleteIfExists(next);
    try (FileChannel channel =
        FileChannel.open(next, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
      write(channel, ByteBuffer.wrap(content), 0);
      channel.force(/* metaData= */ true);
    }
    Files.move(next, file, StandardCopyOption.ATOMIC_MOVE);
    sync(requireNonNull(file.getParent()));
  }

  /** Puts a folder's names on the disk. Windows cannot open a folder, and needs no such step. */
  public static void sync(Path folder) throws IOException {
    if (File.separatorChar == '/') {
      try (FileChannel channel = FileChannel.open(folder)) {
        channel.force(/* metaData= */ true);
      }
    }
  }

  /**
   * Locks a file until the result is closed, or fails with {@code whyTaken}. Nothing is written, so
   * it may be somebody else's.
   */
  public static FileChannel lock(Path file, String whyTaken) throws IOException {
    if (Files.exists(file, LinkOption.NOFOLLOW_LINKS) && !Files.isRegularFile(file)) {
      throw new IOException(
          "its '" + file.getFileName() + "' is not a regular file; give it a folder of its own");
    }
    FileChannel channel =
        FileChannel.open(
            file, Set.of(StandardOpenOption.CREATE, StandardOpenOption.WRITE), ownerOnly(file));
    try {
      if (channel.tryLock() != null) {
        return channel;
      }
    } catch (OverlappingFileLockException ownProcess) {
      // It is taken all the same.
    }
    channel.close();
    throw new IOException(whyTaken);
  }
}
