package dev.shardsort.job;

/** What one process has spilled and fetched for a job so far, and the memory that it takes. */
public record Usage(long spilledBytes, long exchangedBytes, long residentBytes) {
  /** That of a worker inside the job's own process, which is counted there. */
  public static final Usage NONE = new Usage(0, 0, 0);

  /** Of two accounts of one process, which may have come in any order. */
  Usage max(Usage other) {
    return new Usage(
        Math.max(spilledBytes, other.spilledBytes),
        Math.max(exchangedBytes, other.exchangedBytes),
        Math.max(residentBytes, other.residentBytes));
  }

  /** Of two processes. */
  Usage plus(Usage other) {
    return new Usage(
        spilledBytes + other.spilledBytes,
        exchangedBytes + other.exchangedBytes,
        residentBytes + other.residentBytes);
  }
}
