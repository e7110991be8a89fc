package dev.shardsort;

/** Where a sort runs. Every mode writes the same bytes. */
public enum Mode {
  /** Sequential where starting actors would not pay, else multicore. */
  AUTO,
  /** On the calling thread. */
  SEQUENTIAL,
  /** On a worker actor per core. */
  MULTICORE,
  /** On worker JVMs. */
  CLUSTER
}
