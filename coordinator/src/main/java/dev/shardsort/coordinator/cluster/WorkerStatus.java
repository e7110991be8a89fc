package dev.shardsort.coordinator.cluster;

import dev.shardsort.options.Setting;
import dev.shardsort.worker.WorkerInfo;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A worker that has joined, as of its last heartbeat.
 *
 * @param trouble what is wrong with it, or why the last job went on without it
 * @param jobs the ids of those that it holds parts of
 */
public record WorkerStatus(
    WorkerInfo worker,
    State state,
    long residentBytes,
    @Nullable String trouble,
    List<String> jobs) {
  /** What the JVM, Akka and the network's buffers may take beside the budget. */
  private static final long OVERHEAD_BYTES = 384L << 20;

  /** What a worker is doing. */
  public enum State {
    IDLE,
    /** It holds part of a job. */
    BUSY,
    /** Its heartbeats are late, and it will be given up unless they return. */
    SILENT,
    /** Its check of its own disks has failed. It gets tasks only if no healthy worker is there. */
    UNHEALTHY
  }

  /** As the HTTP API shows it. */
  public Map<String, Object> toMap() {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("name", worker.name());
    json.put("pid", worker.pid());
    json.put("cores", worker.cores());
    json.put("budgetBytes", worker.memoryBytes());
    json.put("state", Setting.nameOf(state));
    json.put("residentBytes", residentBytes);
    json.put("allowedBytes", worker.memoryBytes() + OVERHEAD_BYTES);
    json.put("jobs", jobs);
    if (worker.folder() != null) {
      json.put("folder", worker.folder());
    }
    if (trouble != null) {
      json.put("trouble", trouble);
    }
    return json;
  }

  WorkerStatus silent() {
    return new WorkerStatus(worker, State.SILENT, residentBytes, trouble, jobs);
  }
}
