/**
 * Seeded test data: the Sort Benchmark's records, the paper's random keys, and text shaped like
 * real files. It only writes to a stream.
 */
@Internal
@NullMarked
package dev.shardsort.tools.generate;

import dev.shardsort.support.Internal;
import org.jspecify.annotations.NullMarked;
