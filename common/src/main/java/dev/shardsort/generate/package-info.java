/**
 * Seeded test data: the Sort Benchmark's records, the paper's random keys, and text shaped like
 * real files. It only writes to a stream and uses no other part of shardsort.
 */
@Internal
@NullMarked
package dev.shardsort.generate;

import dev.shardsort.Internal;
import org.jspecify.annotations.NullMarked;
