package dev.shardsort.location;

import dev.shardsort.SortException;
import dev.shardsort.input.InputFile;
import dev.shardsort.input.SharedFile;
import dev.shardsort.input.Source;
import dev.shardsort.input.StoredFile;
import dev.shardsort.output.Destination;
import java.nio.file.Path;

/** A path in this machine's file system. */
public record FileLocation(Path path) implements Location {
  @Override
  public Source source(String name) {
    return Source.of(name, path);
  }

  @Override
  public Destination destination() {
    return new Destination.OfPath(path);
  }

  @Override
  public StoredFile open(SharedFile seen) {
    InputFile file;
    try {
      file = InputFile.of(new Source.OfPath(seen.path(), path));
    } catch (SortException e) {
      throw new SortException(
          e.kind(), e.getMessage() + "; is that mounted there, and open to its user?", e);
    }
    if (!file.isOrExtends(seen)) {
      throw SortException.input(
          file.name() + " changed while it was being sorted, or is not the coordinator's file");
    }
    return file;
  }

  @Override
  public String version() {
    return path.toFile().length() + " bytes at " + path.toFile().lastModified();
  }

  @Override
  public boolean isWithin(Location folder) {
    return folder instanceof FileLocation other && path.startsWith(other.path);
  }

  @Override
  public String toString() {
    return path.toString();
  }
}
