package dev.shardsort.output.disk;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shardsort.support.bytes.FileIo;
import dev.shardsort.support.concurrent.Cleanup;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Pattern;

/**
 * An output that is still being written, under a hidden name.
 *
 * <p>It is removed on failure, and on a signal. Its writer holds a lock, which the system drops
 * when the process is killed; so a later run can tell what was left from what is live, and removes
 * it. The lock is on a second file, since closing the output, which must come before renaming it,
 * would drop a lock on it. That file holds its own name, as proof that a sort made it.
 */
final class PartialFile implements AutoCloseable {
  private static final String PREFIX = ".shardsort-";
  private static final String SUFFIX = ".output.partial";
  private static final String LOCK_SUFFIX = ".lock";
  private static final int REMOVAL_ROUNDS = 100;

  private static final Pattern OWN_NAME =
      Pattern.compile("\\.shardsort-[0-9a-f]{16}\\.(lock|output\\.partial(\\.d)?)");

  /**
   * The names of this process's own locks. A sweep must not even open those: closing any descriptor
   * of a file drops the process's lock on it.
   */
  private static final Set<String> LIVE = new HashSet<>();

  private final String id;
  private final Path path;
  private final FileChannel channel;
  private final FileChannel lock;
  private final Cleanup cleanup;

  private PartialFile(Path directory, String id, boolean ownerOnly, FileChannel lock)
      throws IOException {
    this.id = id;
    this.path = directory.resolve(PREFIX + id + SUFFIX);
    this.channel = create(path, ownerOnly);
    this.lock = lock;
    this.cleanup = Cleanup.of(this::remove);
  }

  static synchronized PartialFile in(Path directory, boolean ownerOnly) throws IOException {
    sweep(directory);
    while (true) {
      String id = HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextLong());
      Path lockPath = directory.resolve(lockName(id));
      FileChannel lock = create(lockPath, true);
      try {
        // Another run's sweep may take the file in the instant before it is locked.
        if (tryLock(lock).orElse(true) && Files.exists(lockPath)) {
          writeProof(lockPath, lock);
          PartialFile partial = new PartialFile(directory, id, ownerOnly, lock);
          LIVE.add(lockName(id));
          return partial;
        }
      } catch (IOException e) {
        lock.close();
        Files.deleteIfExists(lockPath);
        throw e;
      }
      lock.close();
    }
  }

  /** Runs a commit to its end, even if a signal comes meanwhile. */
  void commit(Runnable work) {
    cleanup.commit(work);
  }

  Path path() {
    return path;
  }

  FileChannel channel() {
    return channel;
  }

  /** A hidden folder that the caller may make, and that is removed with the file. */
  Path folder() {
    return folderOf(path);
  }

  /** Whether a name is that of this file, its lock or its folder. */
  boolean owns(String name) {
    return name.startsWith(PREFIX + id);
  }

  /** Whether a name is that of any partial file, lock or folder. */
  static boolean isPartial(String name) {
    return name.startsWith(PREFIX) && OWN_NAME.matcher(name).matches();
  }

  /** Gives the file a visible name, under which nothing removes it. */
  Path keep() throws IOException {
    return Files.move(
        path, path.resolveSibling("shardsort-result-" + id), StandardCopyOption.ATOMIC_MOVE);
  }

  @Override
  public void close() {
    try (lock;
        channel) {
      cleanup.close();
    } catch (IOException ignored) {
      // The failure that led here is the one to report.
    }
    synchronized (PartialFile.class) {
      LIVE.remove(lockName(id));
    }
  }

  private void remove() {
    try {
      removeWithFolder(path);
      Files.deleteIfExists(path.resolveSibling(lockName(id)));
    } catch (IOException ignored) {
      // A later run removes them.
    }
  }

  static Path folderOf(Path partial) {
    return partial.resolveSibling(partial.getFileName() + ".d");
  }

  /** Tasks that have not yet stopped may add a file meanwhile, so it tries more than once. */
  private static void removeWithFolder(Path partial) throws IOException {
    Files.deleteIfExists(partial);
    Path folder = folderOf(partial);
    for (int round = 1; Files.isDirectory(folder, LinkOption.NOFOLLOW_LINKS); round++) {
      try {
        FileIo.removeTree(folder);
      } catch (DirectoryNotEmptyException e) {
        if (round == REMOVAL_ROUNDS) {
          throw e;
        }
      }
    }
  }

  private static String lockName(String id) {
    return PREFIX + id + LOCK_SUFFIX;
  }

  private static FileChannel create(Path path, boolean ownerOnly) throws IOException {
    return FileChannel.open(
        path,
        Set.of(StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE),
        ownerOnly ? FileIo.ownerOnly(path) : new FileAttribute<?>[0]);
  }

  /** Whether the lock was taken; empty if the file system has no locks. */
  private static Optional<Boolean> tryLock(FileChannel channel) {
    try {
      return Optional.of(channel.tryLock() != null);
    } catch (IOException | OverlappingFileLockException e) {
      return Optional.empty();
    }
  }

  /** Removes what killed runs have left. */
  static synchronized void sweep(Path directory) {
    try (DirectoryStream<Path> entries = Files.newDirectoryStream(directory)) {
      for (Path entry : entries) {
        String name = String.valueOf(entry.getFileName());
        if (isPartial(name) && name.endsWith(LOCK_SUFFIX) && !LIVE.contains(name)) {
          removeIfLeft(entry, entry.resolveSibling(name.replace(LOCK_SUFFIX, SUFFIX)));
        }
      }
    } catch (IOException | DirectoryIteratorException ignored) {
      // A directory that cannot be listed may still be written.
    }
  }

  private static void removeIfLeft(Path lock, Path partial) {
    if (!Files.isRegularFile(lock, LinkOption.NOFOLLOW_LINKS)) {
      return;
    }
    try (FileChannel channel =
        FileChannel.open(
            lock, StandardOpenOption.READ, StandardOpenOption.WRITE, LinkOption.NOFOLLOW_LINKS)) {
      if (isOurs(lock, channel) && tryLock(channel).orElse(false)) {
        removeWithFolder(partial);
        Files.deleteIfExists(lock);
      }
    } catch (IOException ignored) {
      // It is another user's, or already gone.
    }
  }

  /** The locks of release 0.2 are empty, and only their owner may open them. */
  private static boolean isOurs(Path lock, FileChannel channel) throws IOException {
    if (channel.size() == 0) {
      PosixFileAttributeView view = Files.getFileAttributeView(lock, PosixFileAttributeView.class);
      return view != null
          && PosixFilePermissions.toString(view.readAttributes().permissions()).equals("rw-------");
    }
    ByteBuffer content = ByteBuffer.allocate(proof(lock).remaining() + 1);
    FileIo.read(channel, content, 0);
    return content.flip().equals(proof(lock));
  }

  private static void writeProof(Path lock, FileChannel channel) {
    try {
      FileIo.write(channel, proof(lock), 0);
    } catch (IOException ignored) {
      // A full disk is reported when the output is written.
    }
  }

  private static ByteBuffer proof(Path lock) {
    return UTF_8.encode(lock.getFileName() + "\n");
  }
}
