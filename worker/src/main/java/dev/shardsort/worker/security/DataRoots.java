package dev.shardsort.worker.security;

import dev.shardsort.SortException;
import dev.shardsort.location.FileLocation;
import dev.shardsort.location.Location;
import dev.shardsort.posix.FileNames;
import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.util.List;
import java.util.function.Predicate;

/**
 * The directories and prefixes in S3 under which a node lets jobs touch files. With none, jobs
 * touch no file.
 */
public final class DataRoots {

  private final Predicate<Location> admitted;

  private DataRoots(Predicate<Location> admitted) {
    this.admitted = admitted;
  }

  public static DataRoots of(List<Location> given) {
    List<Location> roots = given.stream().map(DataRoots::real).toList();
    return new DataRoots(location -> roots.stream().anyMatch(location::isWithin));
  }

  /** For a node that serves only its own user. */
  public static DataRoots everywhere() {
    return new DataRoots(any -> true);
  }

  /**
   * What an absolute path really names, once its links are resolved, or what a name in S3 does. The
   * file need not exist, and the refusal of a path outside the roots does not tell whether it does.
   *
   * @param node what the refusal calls this node
   */
  public Location confine(String path, String node) {
    Location real;
    try {
      real = Location.of(path);
      if (real instanceof FileLocation file) {
        real =
            file.path().isAbsolute() ? new FileLocation(FileNames.withoutLinks(file.path())) : null;
      }
    } catch (IOException | InvalidPathException e) {
      real = null;
    }
    if (real == null || !admitted.test(real)) {
      throw SortException.input(path + " is not under a --data-root of " + node);
    }
    return real;
  }

  private static Location real(Location root) {
    try {
      return root instanceof FileLocation directory
          ? new FileLocation(directory.path().toRealPath())
          : root;
    } catch (IOException e) {
      throw SortException.io(SortException.Kind.USAGE, "cannot use --data-root " + root, e);
    }
  }
}
