package dev.shardsort.output.disk;

import static java.util.Objects.requireNonNull;

import dev.shardsort.SortException;
import dev.shardsort.output.Destination;
import dev.shardsort.output.PositionalFile;
import dev.shardsort.posix.FileNames;
import dev.shardsort.support.bytes.ByteSink;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Optional;

/**
 * Output to a regular file, which stays as it was until the commit and so may also be an input. The
 * output is written under another name and renamed. Where that cannot replace the file, or would
 * change who may use it, it is copied into the file.
 */
public final class AtomicFile extends PositionalFile {
  private static final int MAX_LINKS = 40;

  private final Destination destination;
  private final Path target;
  private final boolean replacesInput;
  private boolean besideTarget;
  private PartialFile partial;

  private AtomicFile(
      Destination destination, Path target, boolean replacesInput, Path temporaryDirectory)
      throws IOException {
    this.destination = destination;
    this.target = target;
    this.replacesInput = replacesInput;
    boolean exists = Files.exists(target);

    try {
      if (FileNames.isDescriptor(target)) {
        throw new IOException("a descriptor would still lead to the old file");
      }
      partial = PartialFile.in(requireNonNull(target.getParent()), exists);
      besideTarget = true;
    } catch (IOException notReplaceable) {
      if (!exists) {
        throw notReplaceable;
      }
      FileChannel.open(target, StandardOpenOption.WRITE).close();
      partial = partialIn(temporaryDirectory);
    }
  }

  /** Whether the path leads to a regular file, or to none yet. */
  public static boolean suits(Path path) {
    try {
      return Files.exists(path)
          ? !Files.readAttributes(path, BasicFileAttributes.class).isOther()
          : !FileNames.isDescriptor(followLinks(path));
    } catch (IOException e) {
      throw new Destination.OfPath(path).unwritable(e);
    }
  }

  /** An input is replaced only by a result that is on the disk. */
  public static AtomicFile create(
      Destination.OfPath destination, boolean replacesInput, Path temporaryDirectory) {
    try {
      Path target = followLinks(destination.path());
      if (Files.isDirectory(target)) {
        throw new IOException("Is a directory");
      }
      if (Files.exists(target) && !Files.isWritable(target)) {
        throw new AccessDeniedException(destination.name());
      }
      return new AtomicFile(destination, target, replacesInput, temporaryDirectory);
    } catch (IOException e) {
      throw destination.unwritable(e);
    }
  }

  /** The file is shared by all sinks, so finishing one leaves it open. */
  @Override
  public ByteSink sinkAt(long start) {
    FileSink file = new FileSink(partial.channel(), start, destination);
    return (bytes, offset, length) -> file.write(bytes, offset, length);
  }

  @Override
  public String target() {
    return target.toString();
  }

  @Override
  public Optional<Shared> share() {
    return besideTarget && FileNames.isText(target)
        ? Optional.of(new Shared(this, null))
        : Optional.empty();
  }

  @Override
  public SharedTarget sharedTarget() {
    return new WholePageSink.Target(partial.path().toString());
  }

  /** Moves it to a fresh file. */
  @Override
  public void fenceOtherWriters() {
    try (PartialFile old = partial) {
      partial = PartialFile.in(requireNonNull(old.path().getParent()), Files.exists(target));
      FileReplacement.copy(old.path(), partial.channel());
    } catch (IOException e) {
      throw destination.unwritable(e);
    }
  }

  @Override
  public void commit() {
    try {
      if (replacesInput) {
        partial.channel().force(/* metaData= */ true);
      }
      // Closing is when NFS reports a write that failed.
      partial.channel().close();
    } catch (IOException e) {
      throw destination.unwritable(e);
    }
    partial.commit(this::replaceTarget);
  }

  @Override
  public void close() {
    partial.close();
  }

  private void replaceTarget() {
    try {
      if (besideTarget) {
        renameToTarget();
      } else {
        copyIntoTarget(partial.keep());
      }
    } catch (IOException e) {
      throw destination.unwritable(e);
    }
  }

  private void renameToTarget() throws IOException {
    try {
      FileReplacement.byRenaming(partial.path(), target);
    } catch (IOException refused) {
      Path result = partial.keep();
      if (!Files.exists(target)) {
        throw keeping(result, refused);
      }
      copyIntoTarget(result);
    }
  }

  private void copyIntoTarget(Path result) throws IOException {
    try {
      FileReplacement.byCopying(result, target, replacesInput);
    } catch (IOException e) {
      throw keeping(result, e);
    }
    Files.delete(result);
  }

  private SortException keeping(Path result, IOException cause) {
    return new SortException(
        SortException.Kind.OUTPUT,
        destination.unwritable(cause).getMessage()
            + "\nIt may be partly written. The whole result is in "
            + result,
        cause);
  }

  private PartialFile partialIn(Path temporaryDirectory) {
    try {
      return PartialFile.in(temporaryDirectory, /* ownerOnly= */ true);
    } catch (IOException e) {
      throw SortException.io(
          SortException.Kind.OUTPUT,
          destination.name()
              + " cannot be replaced, so the result goes to the -T folder first; cannot write in "
              + temporaryDirectory,
          e);
    }
  }

  /** The file or descriptor that writing to the path would reach, which need not exist yet. */
  private static Path followLinks(Path path) throws IOException {
    Path current = path.toAbsolutePath();
    for (int links = 0;
        Files.isSymbolicLink(current) && !FileNames.isDescriptor(current);
        links++) {
      if (links == MAX_LINKS) {
        throw new IOException("Too many levels of symbolic links");
      }
      current = current.resolveSibling(Files.readSymbolicLink(current));
    }
    return current;
  }
}
