package dev.shardsort;

/** Where a sort runs. Every mode writes the same bytes. */
public enum Mode {
  /** Sequential for a small input, multicore for a very large one, and else threads. */
  AUTO,
  /** On the calling thread. */
  SEQUENTIAL,
  /** On a worker actor per core. */
  MULTICORE,
  /** On worker JVMs. */
  CLUSTER,
  /** On a plain thread per core. */
  THREADS
}
