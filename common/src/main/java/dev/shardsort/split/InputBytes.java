package dev.shardsort.split;

import dev.shardsort.support.bytes.ByteSource;

/** The bytes of all of a job's inputs, one after another, as a task reaches them from its node. */
@FunctionalInterface
public interface InputBytes {
  /** The input, for one reader who goes through this range of it. */
  ByteSource forRange(long from, long to);
}
