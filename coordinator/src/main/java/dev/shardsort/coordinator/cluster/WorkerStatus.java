package dev.shardsort.coordinator.cluster;

import dev.shardsort.options.Setting;
import dev.shardsort.worker.WorkerInfo;
import java.util.LinkedHashMap;
import java.util.Map;

/** A worker that is ready for work, as of its last heartbeat. */
public record WorkerStatus(WorkerInfo worker, State state, long residentBytes) {
  /** What a worker is doing. */
  public enum State {
    IDLE,
    /** It holds part of a job. */
    BUSY,
    /** Its heartbeats are late, and it will be given up unless they return. */
    SILENT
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
    return json;
  }

  WorkerStatus silent() {
    return new WorkerStatus(worker, State.SILENT, residentBytes);
  }
}
