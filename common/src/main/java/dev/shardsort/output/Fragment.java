package dev.shardsort.output;

/** A writer's small account of a bucket. Only the output that made the writer can read it. */
public interface Fragment {}
