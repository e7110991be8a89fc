package dev.shardsort.output.disk;

import dev.shardsort.posix.ExtendedAttributes;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;

/** The two ways to put a finished output in place. */
final class FileReplacement {
  private FileReplacement() {}

  /**
   * Renames the result to the target. It fails, and leaves the target alone, unless the result can
   * have exactly the target's owner, group, permissions, ACL and other attributes.
   */
  static void byRenaming(Path result, Path target) throws IOException {
    PosixFileAttributeView view = Files.getFileAttributeView(result, PosixFileAttributeView.class);
    if (view != null && Files.exists(target)) {
      PosixFileAttributes wanted = Files.readAttributes(target, PosixFileAttributes.class);
      PosixFileAttributes present = view.readAttributes();
      // The group goes first, so that its rights are never another group's.
      if (!present.group().equals(wanted.group())) {
        view.setGroup(wanted.group());
      }
      if (!present.owner().equals(wanted.owner())) {
        view.setOwner(wanted.owner());
      }
      ExtendedAttributes.copy(target, result);
      if (!view.readAttributes().permissions().equals(wanted.permissions())) {
        view.setPermissions(wanted.permissions());
      }
    }
    Files.move(result, target, StandardCopyOption.ATOMIC_MOVE);
  }

  /**
   * Writes the result over the target's content. It needs no space but for what the result is
   * longer.
   */
  static void byCopying(Path result, Path target, boolean syncs) throws IOException {
    try (FileChannel channel = FileChannel.open(target, StandardOpenOption.WRITE)) {
      channel.truncate(copy(result, channel));
      if (syncs) {
        channel.force(/* metaData= */ true);
      }
    }
  }

  /**
   * Returns the size. It opens the file anew, which on NFS is what makes other hosts' writes
   * visible.
   */
  static long copy(Path file, FileChannel copy) throws IOException {
    try (FileChannel source = FileChannel.open(file)) {
      long size = source.size();
      for (long done = 0; done < size; ) {
        done += source.transferTo(done, size - done, copy);
      }
      return size;
    }
  }
}
