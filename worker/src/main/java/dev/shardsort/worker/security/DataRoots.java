package dev.shardsort.worker.security;

import dev.shardsort.SortException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The directories under which a node lets jobs touch files. With none, jobs touch no file. */
public final class DataRoots {
  private static final int MAX_LINKS = 40;

  private final List<Path> roots = new ArrayList<>();

  public DataRoots(List<Path> directories) {
    for (Path directory : directories) {
      try {
        roots.add(directory.toRealPath());
      } catch (IOException e) {
        throw SortException.io(SortException.Kind.USAGE, "cannot use --data-root " + directory, e);
      }
    }
  }

  /**
   * What an absolute path really names, once its links are resolved. The file need not exist, and
   * the refusal of a path outside the roots does not tell whether it does.
   *
   * @param node what the refusal calls this node
   */
  public Path confine(String path, String node) {
    Path real;
    try {
      Path given = Path.of(path);
      real = given.isAbsolute() ? resolve(given, MAX_LINKS) : null;
    } catch (IOException | InvalidPathException e) {
      real = null;
    }
    if (real == null || roots.stream().noneMatch(real::startsWith)) {
      throw new SortException(
          SortException.Kind.INPUT, path + " is not under a --data-root of " + node);
    }
    return real;
  }

  private static Path resolve(Path path, int linksLeft) throws IOException {
    try {
      return path.toRealPath();
    } catch (NoSuchFileException missing) {
      Path parent = path.getParent();
      String name = String.valueOf(path.getFileName());
      if (parent == null || linksLeft == 0 || name.equals("..")) {
        throw missing;
      }
      Path inRealParent = resolve(parent, linksLeft).resolve(name);
      return Files.isSymbolicLink(inRealParent)
          ? resolve(
              inRealParent.resolveSibling(Files.readSymbolicLink(inRealParent)), linksLeft - 1)
          : inRealParent;
    }
  }
}
