/**
 * The baseline sorts, which order one cache-sized batch of records. They move indexes, never
 * records, and touch neither storage nor threads.
 */
@Internal
@NullMarked
package dev.shardsort.algorithm.baseline;

import dev.shardsort.support.Internal;
import org.jspecify.annotations.NullMarked;
