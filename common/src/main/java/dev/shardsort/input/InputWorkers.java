package dev.shardsort.input;

import dev.shardsort.compress.Archive;
import dev.shardsort.split.InputSplit;
import dev.shardsort.support.concurrent.ParallelLoop;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Workers that share the input's storage, and do the reading that comes before its splits are
 * known.
 */
public interface InputWorkers extends Archive.Unpacker {
  /** Has as many threads as the workers can take calls at once. */
  ParallelLoop callers();

  /** How many tasks all workers can compute at once. */
  int cores();

  long[] scan(Scan scan);

  /** Reads a range of whole records. */
  RunIndex index(long from, long to);

  /** Answers searches that all lie near each other. */
  long[] search(List<RunIndex.Search> searches);

  /** As a manifest has it. */
  int checksum(StoredFile file);

  /** The worker that has the input at a position at hand, as {@link InputSplit#holder} names it. */
  @Nullable String holderOf(long position);
}
