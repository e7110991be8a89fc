package dev.shardsort.folders;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shardsort.SortException;
import dev.shardsort.manifest.Manifest;
import dev.shardsort.support.text.Printable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/**
 * A path under each worker's own folder. It cannot lead out of that by its text.
 *
 * @param path its names between single slashes; empty for the folder itself
 */
public record WorkerPath(String path) {
  /** What a worker keeps for itself in its folder. */
  static final String OWN_FOLDER = ".shardsort";

  private static final String SCHEME = "workers://";
  private static final int MAX_LENGTH = 4096;

  public WorkerPath {
    List<String> names = List.of(path.split("[/\\\\]"));
    if (path.startsWith("/") || names.contains("..")) {
      throw invalid(
          path, "it must stay under each worker's --local-dir, so it has no .. and no third slash");
    }
    if (path.length() > MAX_LENGTH || path.contains("\0") || !UTF_8.newEncoder().canEncode(path)) {
      throw SortException.usage(
          "a path in " + SCHEME + " must be UTF-8 text of at most " + MAX_LENGTH + " characters");
    }
    path =
        Arrays.stream(path.split("/"))
            .filter(name -> !name.isEmpty() && !name.equals("."))
            .collect(Collectors.joining("/"));
    if ((path + "/").startsWith(OWN_FOLDER + "/")) {
      throw invalid(path, OWN_FOLDER + " is the worker's own");
    }
  }

  public static boolean matches(String name) {
    return name.startsWith(SCHEME);
  }

  public static WorkerPath parse(String name) {
    if (!matches(name)) {
      throw SortException.usage(
          "invalid name '" + Printable.of(name) + "': expected " + SCHEME + "PATH");
    }
    return new WorkerPath(name.substring(SCHEME.length()));
  }

  /** Whether this is the other path, or lies in the folder of that path. */
  public boolean isWithin(WorkerPath other) {
    return other.path.isEmpty() || (path + "/").startsWith(other.path + "/");
  }

  public boolean overlaps(WorkerPath other) {
    return isWithin(other) || other.isWithin(this);
  }

  /** Whether reading the other path as a folder would read this too. */
  public boolean isReadWith(WorkerPath folder) {
    return isWithin(folder)
        && (equals(folder) || !Manifest.isMarker(path.substring(folder.path.length())));
  }

  /** The error for a command that was given no cluster. */
  public SortException needsCluster() {
    return SortException.usage(
        Printable.of(toString())
            + " is on a cluster's workers; give sort, validate, generate or fetch --cluster URL");
  }

  @Override
  public String toString() {
    return SCHEME + path;
  }

  private static SortException invalid(String path, String reason) {
    return SortException.usage("invalid name '" + SCHEME + Printable.of(path) + "': " + reason);
  }
}
