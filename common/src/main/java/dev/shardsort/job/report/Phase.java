package dev.shardsort.job.report;

/** The parts of a sort that reports time, in their order. */
public enum Phase {
  /** Spooling pipes and cutting shards. */
  READ,
  /** Waiting for actors or worker JVMs to start. On one machine other cores sort meanwhile. */
  START,
  /** Step 1. */
  SORT,
  /** Step 2. */
  SAMPLE,
  /** Step 3. */
  SPLITTERS,
  /** Step 4. */
  SPLIT,
  /** Step 5, with the exchange of blocks and the writing of the output. */
  MERGE
}
