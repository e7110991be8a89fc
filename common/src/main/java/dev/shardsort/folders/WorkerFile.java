package dev.shardsort.folders;

import dev.shardsort.SortException;
import dev.shardsort.input.SharedFile;
import dev.shardsort.input.StoredFile;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.text.Printable;
import java.nio.ByteBuffer;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A file in a worker's folder, seen from elsewhere. Each read fails if the file has changed. */
public record WorkerFile(String name, SharedFile file, Reader files) implements StoredFile {
  /** Reaches the files of other processes. */
  @FunctionalInterface
  public interface Reader {
    /** Gives the sink a range of a file. It fails if the file has changed. */
    void read(SharedFile file, long from, long to, ByteSink sink);

    /** Whether the file has been appended to since it was listed. */
    default boolean hasGrown(SharedFile file) {
      return false;
    }
  }

  /** What messages call a file: its worker and its path, as scp would. */
  static String nameOf(SharedFile file) {
    return file.folder() + ":/" + Printable.of(file.path());
  }

  @Override
  public long length() {
    return file.length();
  }

  @Override
  public void read(long position, byte[] target, int offset, int length) {
    if (length > 0) {
      files.read(file, position, position + length, ByteBuffer.wrap(target, offset, length)::put);
    }
  }

  @Override
  public boolean isDistant() {
    return true;
  }

  @Override
  public @Nullable String owner() {
    return file.folder();
  }

  @Override
  public Optional<SharedFile> share() {
    return Optional.of(file);
  }

  @Override
  public boolean hasGrown() {
    return files.hasGrown(file);
  }

  @Override
  public boolean isUnchanged() {
    return !hasGrown();
  }

  @Override
  public SortException changed() {
    return SortException.input(nameOf(file) + " changed while it was being sorted");
  }
}
