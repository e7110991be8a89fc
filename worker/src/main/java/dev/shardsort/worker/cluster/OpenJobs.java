package dev.shardsort.worker.cluster;

import dev.shardsort.SortException;
import dev.shardsort.worker.data.DataService;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The jobs whose shards a worker JVM holds, as other threads see them. */
final class OpenJobs {
  private final Map<String, DataService> byId = new HashMap<>();
  private long jobsOpened;

  synchronized void add(String jobId, DataService service) {
    byId.put(jobId, service);
    jobsOpened++;
  }

  synchronized void remove(String jobId) {
    byId.remove(jobId);
  }

  synchronized List<String> ids() {
    return new ArrayList<>(byId.keySet());
  }

  synchronized void reportActivityTo(IdleHeapShrinker memory) {
    memory.observe(!byId.isEmpty(), jobsOpened);
  }

  /** What serves a job's blocks to other workers. */
  synchronized DataService service(String jobId) {
    DataService service = byId.get(jobId);
    if (service == null) {
      throw SortException.cluster("it no longer has the job");
    }
    return service;
  }
}
