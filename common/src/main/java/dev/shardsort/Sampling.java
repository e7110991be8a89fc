package dev.shardsort;

/** How the keys from which splitters are chosen are picked. */
public enum Sampling {
  /** Evenly spaced keys of each shard, which bounds every bucket (the paper's SqDet). */
  REGULAR,
  /** Keys drawn uniformly from all shards, which needs fewer of them (the paper's SqRan). */
  RANDOM
}
