package dev.shardsort.bench;

import java.util.OptionalLong;

/** What one process took, and a digest of what it wrote. */
record Run(double seconds, OptionalLong peakResidentBytes, String outputDigest) {}
