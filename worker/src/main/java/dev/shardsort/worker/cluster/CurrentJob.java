package dev.shardsort.worker.cluster;

import dev.shardsort.SortException;
import dev.shardsort.worker.data.DataService;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The job whose shards a worker JVM holds, as other threads see it. */
final class CurrentJob {
  private @Nullable ClusterJobContext context;
  private long jobsOpened;

  synchronized void set(ClusterJobContext opened) {
    context = opened;
    jobsOpened++;
  }

  synchronized void clear() {
    context = null;
  }

  synchronized Optional<String> id() {
    return Optional.ofNullable(context).map(ClusterJobContext::jobId);
  }

  synchronized void reportActivityTo(IdleHeapShrinker memory) {
    memory.observe(context != null, jobsOpened);
  }

  /** What serves the job's blocks to other workers. */
  synchronized DataService service(String jobId) {
    if (context == null || !context.jobId().equals(jobId)) {
      throw SortException.cluster("it no longer has the job");
    }
    return context;
  }
}
