package dev.shardsort.worker.cluster;

import dev.shardsort.SortException;
import dev.shardsort.memory.MemoryBudget;
import dev.shardsort.options.SortOptions;
import dev.shardsort.resources.NodeResources;
import dev.shardsort.worker.WorkerInfo;
import dev.shardsort.worker.security.DataRoots;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * How a worker JVM was started.
 *
 * @param join the coordinator's {@code host:port}
 * @param limits its own {@code -S}, {@code -T} and {@code --parallel}
 * @param taskTimeoutSeconds a task that stands still for this long is given to another worker
 * @param localDirectory its own folder, if it has one
 */
public record WorkerSettings(
    String join,
    Endpoint endpoint,
    SortOptions limits,
    DataRoots dataRoots,
    int taskTimeoutSeconds,
    @Nullable Path localDirectory) {
  public static final int TASK_TIMEOUT_SECONDS = 60;

  /** One task merges while the other fetches its blocks. */
  private static final int TASKS_PER_THREAD = 2;

  public WorkerSettings {
    Matcher address = Pattern.compile(".+:([0-9]{1,5})").matcher(join);
    if (!address.matches() || join.contains("/") || Integer.parseInt(address.group(1)) > 0xffff) {
      throw SortException.usage(
          "invalid --join '" + join + "': expected HOST:PORT, as in 10.0.0.1:25520");
    }
  }

  public WorkerSettings(String join, Endpoint endpoint, SortOptions limits, DataRoots dataRoots) {
    this(join, endpoint, limits, dataRoots, TASK_TIMEOUT_SECONDS, null);
  }

  /** Where the coordinator is now; its host name may have moved. */
  InetSocketAddress coordinator() {
    int colon = join.lastIndexOf(':');
    return new InetSocketAddress(
        Endpoint.resolve(join.substring(0, colon)), Integer.parseInt(join.substring(colon + 1)));
  }

  NodeResources resources() {
    return NodeResources.of(limits);
  }

  WorkerInfo describe(String name, @Nullable String folder) {
    return new WorkerInfo(
        name,
        ProcessHandle.current().pid(),
        limits.parallel(),
        MemoryBudget.available(limits.memoryBytes()),
        TASKS_PER_THREAD,
        folder);
  }
}
