package dev.shardsort.job.report;

/** What one process has spilled and fetched for a job so far, and the memory that it takes. */
public record ResourceUsage(long spilledBytes, long exchangedBytes, long residentBytes) {
  /** For a worker inside the job's own process, whose usage is counted with the job's. */
  public static final ResourceUsage NONE = new ResourceUsage(0, 0, 0);

  /** Of two accounts of one process, which may have come in any order. */
  ResourceUsage max(ResourceUsage other) {
    return new ResourceUsage(
        Math.max(spilledBytes, other.spilledBytes),
        Math.max(exchangedBytes, other.exchangedBytes),
        Math.max(residentBytes, other.residentBytes));
  }

  /** Of two processes. */
  ResourceUsage plus(ResourceUsage other) {
    return new ResourceUsage(
        spilledBytes + other.spilledBytes,
        exchangedBytes + other.exchangedBytes,
        residentBytes + other.residentBytes);
  }
}
