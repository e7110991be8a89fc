package dev.shardsort.worker.data;

import static java.util.Objects.requireNonNull;

import dev.shardsort.SortException;
import dev.shardsort.folders.FolderCall;
import dev.shardsort.input.SharedFile;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.worker.NodeFailure;
import dev.shardsort.worker.wire.Rpc;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiFunction;

/**
 * Reads and calls to workers' own folders. They go on when a worker comes back under a new name.
 */
public final class FolderAccess {
  private final JobLinks links;
  private final Locator locator;
  private final Map<String, JobLinks> linksByFolder = new ConcurrentHashMap<>();

  /** Knows which node has each folder. */
  public interface Locator {
    /** Waits until one has. With {@code afresh}, the last answer has proved useless. */
    String await(String folder, boolean afresh, Cancellation cancellation);

    /** Whether a node is known to be gone, so that its answer need not be waited for. */
    default boolean hasLeft(String node) {
      return false;
    }
  }

  public FolderAccess(JobLinks links, Locator locator) {
    this.links = links;
    this.locator = locator;
  }

  /**
   * What a worker's {@link DataServer} knows its folder by. Another worker on the same port does
   * not answer to it.
   */
  public static String serviceOf(String folder) {
    return "folder " + folder;
  }

  /** Gives the sink each byte once. */
  public void read(SharedFile file, long from, long to, ByteSink sink, Cancellation cancellation) {
    String folder = requireNonNull(file.folder());
    AtomicLong next = new AtomicLong(from);
    call(
        folder,
        cancellation,
        (node, attempt) ->
            linksTo(folder)
                .read(
                    node,
                    new Rpc.Read(new Rpc.FolderFile(file), next.get(), to),
                    sink.counted(next::addAndGet),
                    attempt));
  }

  public Object ask(String folder, FolderCall call, Cancellation cancellation) {
    return call(
        folder,
        cancellation,
        (node, attempt) ->
            linksTo(folder).ask(node, new Rpc.AskFolder(call), Object.class, attempt));
  }

  /**
   * A node that fails twice has outlasted the coordinator's wait for heartbeats, and so is there.
   */
  private Object call(
      String folder, Cancellation cancellation, BiFunction<String, Cancellation, Object> call) {
    for (String failed = null; ; ) {
      String node = locator.await(folder, failed != null, cancellation);
      try {
        return call.apply(
            node, new Cancellation(() -> cancellation.isCancelled() || locator.hasLeft(node)));
      } catch (NodeFailure e) {
        if (e.reason().kind() != SortException.Kind.CLUSTER) {
          throw e.reason();
        }
        if (node.equals(failed)) {
          throw SortException.cluster(
              "cannot use the folder of worker " + folder + ": " + e.getMessage());
        }
      } catch (SortException e) {
        if (cancellation.isCancelled() || !locator.hasLeft(node)) {
          throw e;
        }
      }
      failed = node;
    }
  }

  private JobLinks linksTo(String folder) {
    return linksByFolder.computeIfAbsent(folder, same -> links.to(serviceOf(folder)));
  }
}
