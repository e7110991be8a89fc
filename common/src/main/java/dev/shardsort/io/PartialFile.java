package dev.shardsort.io;

import java.nio.file.attribute.FileAttribute;
import java.nio.channels.FileChannel;
import dev.shardsort.storage.FileIo;
import java.nio.file.Files;
import java.io.IOException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.Set;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.concurrent.ThreadLocalRandom;
/** An output that is still being written, under a hidden name beside its target. */
final class PartialFile implements AutoCloseable {
  private final Path path;
  private final FileChannel channel;

  private PartialFile(Path path, FileChannel channel) {
    this.path = path;
    this.channel = channel;
  }

  /** One that will replace a file is private until it takes that file's permissions. */
  static PartialFile beside(Path target) throws IOException {
    String name = ".shardsort-" + Long.toHexString(ThreadLocalRandom.current().nextLong());
    Path path = target.resolveSibling(name + ".partial");
    FileChannel channel =
        FileChannel.open(
            path,
            Set.of(StandardOpenOption.CREATE_NEW, StandardOpenOption.READ, StandardOpenOption.WRITE),
            Files.exists(target) ? FileIo.ownerOnly(target) : new FileAttribute<?>[0]);
    return new PartialFile(path, channel);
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

  void renameTo(Path target) throws IOException {
    channel.close();
    PosixFileAttributeView view = Files.getFileAttributeView(path, PosixFileAttributeView.class);
    if (view != null && Files.exists(target)) {
      view.setPermissions(Files.getPosixFilePermissions(target));
    }
    Files.move(path, target, StandardCopyOption.ATOMIC_MOVE);
  }

  @Override
  public void close() {
    try (channel) {
      Files.deleteIfExists(path);
    } catch (IOException ignored) {
      // The failure that led here is the one to report.
    }
  }
}
