package dev.shardsort.bench;

import java.util.List;
import java.util.OptionalLong;

/**
 * What one process took, and a digest of what it wrote.
 *
 * @param userSeconds its CPU time outside the kernel; NaN if that is not measured
 * @param nodes what the nodes of its cluster took meanwhile, the coordinator first
 */
record Run(
    double seconds,
    double userSeconds,
    OptionalLong peakResidentBytes,
    String outputDigest,
    List<NodeUsage> nodes) {}
