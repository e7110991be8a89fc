package dev.shardsort.output;

import static java.util.Objects.requireNonNull;

import dev.shardsort.SortException;
import dev.shardsort.support.bytes.FileIo;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;

/**
 * An output that is still being written, under a hidden name beside its target.
 *
 * <p>It is removed on failure, and by a shutdown hook on a signal. Its writer holds a lock on it,
 * which the system drops when the process is killed; so a later run can tell what was left from
 * what is live, and removes it.
 */
final class PartialFile implements AutoCloseable {
  private static final String PREFIX = ".shardsort-";
  private static final String SUFFIX = ".partial";
  private static final String FINISHED_SUFFIX = ".done.partial";

  /** A finished file has no lock, and is renamed within moments of its last change. */
  private static final Duration FINISHING_TIME = Duration.ofMinutes(10);

  /**
   * This process's own, by name. They must not even be opened by a sweep: closing any descriptor of
   * a file drops the process's lock on it.
   */
  private static final Map<String, Path> LIVE = new HashMap<>();

  private static boolean exiting;

  static {
    Runtime.getRuntime().addShutdownHook(new Thread(PartialFile::removeAll, "shardsort-partials"));
  }

  private final Path path;
  private final FileChannel channel;

  private PartialFile(Path path, FileChannel channel) {
    this.path = path;
    this.channel = channel;
  }

  /** One that will replace a file is private until it takes that file's permissions. */
  static synchronized PartialFile beside(Path target) throws IOException {
    if (exiting) {
      throw new SortException(SortException.Kind.CANCELLED, "the process is ending");
    }
    sweep(requireNonNull(target.getParent()));
    while (true) {
      String name =
          PREFIX + HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextLong()) + SUFFIX;
      Path path = target.resolveSibling(name);
      FileChannel channel =
          FileChannel.open(
              path,
              Set.of(StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE),
              Files.exists(target) ? FileIo.ownerOnly(target) : new FileAttribute<?>[0]);
      // Another run's sweep may take the file in the instant before it is locked.
      if (lock(channel).orElse(true) && Files.exists(path)) {
        LIVE.put(name, path);
        return new PartialFile(path, channel);
      }
      channel.close();
    }
  }

  Path path() {
    return path;
  }

  FileChannel channel() {
    return channel;
  }

  /** Opens the file anew, which on NFS is what makes other hosts' writes visible. */
  void copyTo(FileChannel copy) throws IOException {
    try (FileChannel source = FileChannel.open(path)) {
      for (long done = 0, size = source.size(); done < size; ) {
        done += source.transferTo(done, size - done, copy);
      }
    }
  }

  /**
   * Closing is when NFS reports a write that failed, so it must come before the target is replaced.
   * It also drops the lock, so the file first takes a name that sweeps leave alone for a while.
   */
  void renameTo(Path target) throws IOException {
    Path finished =
        path.resolveSibling(String.valueOf(path.getFileName()).replace(SUFFIX, FINISHED_SUFFIX));
    Files.setLastModifiedTime(path, FileTime.from(Instant.now()));
    synchronized (PartialFile.class) {
      Files.move(path, finished, StandardCopyOption.ATOMIC_MOVE);
      try {
        channel.close();
        keepAttributes(finished, target);
        Files.move(finished, target, StandardCopyOption.ATOMIC_MOVE);
      } finally {
        Files.deleteIfExists(finished);
      }
    }
  }

  @Override
  public void close() {
    try (channel) {
      Files.deleteIfExists(path);
    } catch (IOException ignored) {
      // The failure that led here is the one to report, and a later run removes the file.
    }
    synchronized (PartialFile.class) {
      LIVE.remove(String.valueOf(path.getFileName()));
    }
  }

  private static void keepAttributes(Path path, Path target) throws IOException {
    PosixFileAttributeView view = Files.getFileAttributeView(path, PosixFileAttributeView.class);
    if (view == null || !Files.exists(target)) {
      return;
    }
    PosixFileAttributes old = Files.readAttributes(target, PosixFileAttributes.class);
    try {
      view.setGroup(old.group());
      view.setOwner(old.owner());
    } catch (FileSystemException notAllowed) {
      // Only root may give a file away.
    }
    view.setPermissions(old.permissions());
  }

  /** Whether the lock was taken; empty if the file system has no locks. */
  private static Optional<Boolean> lock(FileChannel channel) {
    try {
      // One byte far past any end, so that a system whose locks are mandatory blocks no writer.
      return Optional.of(channel.tryLock(Long.MAX_VALUE - 1, 1, /* shared= */ false) != null);
    } catch (IOException | OverlappingFileLockException e) {
      return Optional.empty();
    }
  }

  private static void sweep(Path directory) {
    try (DirectoryStream<Path> entries = Files.newDirectoryStream(directory)) {
      for (Path entry : entries) {
        String name = String.valueOf(entry.getFileName());
        if (name.startsWith(PREFIX)
            && name.matches(PREFIX + "[0-9a-f]{16}(\\.done)?" + SUFFIX)
            && !LIVE.containsKey(name)) {
          removeIfLeft(entry);
        }
      }
    } catch (IOException | DirectoryIteratorException ignored) {
      // A directory that cannot be listed may still be written.
    }
  }

  private static void removeIfLeft(Path partial) {
    if (!Files.isRegularFile(partial, LinkOption.NOFOLLOW_LINKS)) {
      return;
    }
    try (FileChannel channel =
        FileChannel.open(partial, StandardOpenOption.WRITE, LinkOption.NOFOLLOW_LINKS)) {
      boolean finishing =
          partial.toString().endsWith(FINISHED_SUFFIX)
              && Files.getLastModifiedTime(partial)
                  .toInstant()
                  .plus(FINISHING_TIME)
                  .isAfter(Instant.now());
      if (!finishing && lock(channel).orElse(false)) {
        Files.delete(partial);
      }
    } catch (IOException ignored) {
      // It is another user's, or already gone.
    }
  }

  private static synchronized void removeAll() {
    exiting = true;
    for (Path path : LIVE.values()) {
      try {
        Files.deleteIfExists(path);
      } catch (IOException ignored) {
        // A later run removes it.
      }
    }
  }
}
