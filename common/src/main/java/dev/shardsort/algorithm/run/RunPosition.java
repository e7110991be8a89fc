package dev.shardsort.algorithm.run;

/**
 * A place between two entries of a run, told by what lies before it. It depends only on the run's
 * records, so it is the same on every worker and however the run is stored.
 *
 * @param records the records of the entries before it, with their copies
 * @param offset bytes of tape before it
 * @param recordBytes bytes of output that those entries make
 */
public record RunPosition(long records, long offset, long recordBytes) {}
