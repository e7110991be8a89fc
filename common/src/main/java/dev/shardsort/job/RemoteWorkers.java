package dev.shardsort.job;

import dev.shardsort.compress.Archive;
import dev.shardsort.input.JobInput;
import dev.shardsort.input.StoredFile;
import dev.shardsort.memory.MemoryBudget;
import dev.shardsort.record.format.Scan;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.concurrent.ParallelLoop;

/**
 * Workers in other processes, for the work that comes before the five steps. All but {@link
 * #sortEarly} needs shared storage. Closing frees what they hold; they may then be used again.
 */
public interface RemoteWorkers extends Archive.Unpacker, AutoCloseable {
  /** What one range holds that can be among the first N records. */
  record Selected(ByteSource records, RangeReader.Read read) {}

  /** Says which job and which input all later calls are about. */
  void workOn(OpenedJob job, JobInput input);

  /** That of the worker with the least memory. */
  MemoryBudget budget();

  /** Has as many threads as the workers can take calls at once. */
  ParallelLoop callers();

  /** Starts step 1 for the next shard, and does not wait. */
  void sortEarly(long from, long to);

  long[] scan(Scan scan);

  /** As a manifest has it. */
  int checksum(StoredFile file);

  /** See {@link RangeReader#select}. */
  Selected select(long from, long to);

  /** See {@link RangeReader#merge}. It writes the job's output. */
  RangeReader.Read merge(long[] boundaries);

  @Override
  void close();
}
