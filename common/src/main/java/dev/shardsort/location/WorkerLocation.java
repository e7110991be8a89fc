package dev.shardsort.location;

import dev.shardsort.folders.WorkerDestination;
import dev.shardsort.folders.WorkerPath;
import dev.shardsort.folders.WorkerSource;
import dev.shardsort.input.SharedFile;
import dev.shardsort.input.Source;
import dev.shardsort.input.StoredFile;
import dev.shardsort.output.Destination;

/** A path in every worker's own folder. Only a cluster can read or write it. */
public record WorkerLocation(WorkerPath path) implements Location {
  /** Messages call each file by its worker and its path. */
  @Override
  public Source source(String unused) {
    return new WorkerSource(path, null);
  }

  @Override
  public Destination destination() {
    return new WorkerDestination(path, null);
  }

  @Override
  public StoredFile open(SharedFile seen) {
    throw path.needsCluster();
  }

  @Override
  public String version() {
    throw path.needsCluster();
  }

  @Override
  public boolean isWithin(Location folder) {
    return folder instanceof WorkerLocation other && path.isWithin(other.path);
  }

  @Override
  public String toString() {
    return path.toString();
  }
}
