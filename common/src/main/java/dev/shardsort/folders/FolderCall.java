package dev.shardsort.folders;

import dev.shardsort.input.SharedFile;
import dev.shardsort.manifest.Manifest;
import dev.shardsort.manifest.Part;
import java.util.List;

/** What a coordinator asks of a worker's folder. Asking twice does no harm. */
public sealed interface FolderCall {
  /** Gives a {@link Listing}. */
  record ListFiles(WorkerPath path) implements FolderCall {}

  /** Gives the paths of those files that have been appended to. */
  record FindGrown(List<SharedFile> files) implements FolderCall {}

  /** Makes a hidden folder for the parts of an output. It fails if the path holds other files. */
  record Begin(String output, WorkerPath path) implements FolderCall {}

  /** Writes some bytes of a part that the coordinator makes. */
  record Write(String output, String part, long position, byte[] bytes) implements FolderCall {}

  /** Makes a part of test data, and gives its {@link Part}. */
  record Generate(String output, String kind, long seed, long from, long to)
      implements FolderCall {}

  /** Gives the names of the parts that have been written. */
  record ListStaged(String output) implements FolderCall {}

  /**
   * Does all of a commit that can fail, and changes nothing that shows.
   *
   * @param names what the parts of the manifest were written as
   * @param workers all that take part in the commit
   */
  record Prepare(String output, List<String> names, Manifest manifest, List<String> workers)
      implements FolderCall {}

  /** Replaces the earlier output. Once one worker has done so, all must. */
  record Publish(String output) implements FolderCall {}

  /** Removes the hidden folder. */
  record Drop(String output) implements FolderCall {}

  /** Gives the {@link Unfinished} outputs. */
  record ListUnfinished() implements FolderCall {}

  /**
   * An output that still has its hidden folder on a worker.
   *
   * @param workers those of its commit; none unless it has been prepared there
   */
  record Unfinished(String output, WorkerPath path, List<String> workers, boolean isCommitted) {}
}
