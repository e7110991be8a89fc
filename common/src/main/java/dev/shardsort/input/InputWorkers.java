package dev.shardsort.input;

import dev.shardsort.compress.Archive;
import dev.shardsort.support.concurrent.ParallelLoop;
import org.jspecify.annotations.Nullable;

/**
 * Workers that share the input's storage, and do the reading that comes before its splits are
 * known.
 */
public interface InputWorkers extends Archive.Unpacker {
  /** Has as many threads as the workers can take calls at once. */
  ParallelLoop callers();

  long[] scan(Scan scan);

  /** As a manifest has it. */
  int checksum(StoredFile file);

  /** The worker that has decompressed the input at a position, if one has. */
  @Nullable String holderOf(long position);
}
