package dev.shardsort.input;

import org.jspecify.annotations.Nullable;

/**
 * A file or an object on shared storage or in a worker's own folder, as the coordinator saw it.
 *
 * @param version what tells it from another of that name; only its kind of storage can read it
 * @param folder the identity of the worker's folder, to which the path is then relative
 */
public record SharedFile(String path, long length, String version, @Nullable String folder) {
  /** One on shared storage. */
  public SharedFile(String path, long length, String version) {
    this(path, length, version, null);
  }
}
