package dev.shardsort.folders;

import dev.shardsort.SortException;
import dev.shardsort.output.Destination;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.text.Printable;
import org.jspecify.annotations.Nullable;

/**
 * A folder of parts, each of which stays with the worker that made it.
 *
 * @param link none where only the name is known
 */
public record WorkerDestination(WorkerPath path, @Nullable FolderLink link) implements Destination {
  @Override
  public String name() {
    return Printable.of(path.toString());
  }

  /** Refuses what cannot be written there. */
  public void check(boolean inParts) {
    if (!inParts) {
      throw SortException.usage(
          "an output on the workers is in parts; write " + name() + " with --output-dir");
    }
    if (path.path().isEmpty()) {
      throw SortException.usage(
          "give --output-dir a folder under " + name() + ", as in " + name() + "sorted");
    }
  }

  public WorkerParts open(boolean inParts, Cancellation cancellation) {
    if (link == null) {
      throw path.needsCluster();
    }
    check(inParts);
    return new WorkerParts(path, link, cancellation);
  }
}
