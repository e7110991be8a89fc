/**
 * The worker actor and what it is told and answers. It runs the steps of {@code common} on a pool
 * of its own, and reaches input, blocks and output only through a {@link
 * dev.shardsort.worker.JobContext}.
 */
@Internal
@NullMarked
package dev.shardsort.worker;

import dev.shardsort.support.Internal;
import org.jspecify.annotations.NullMarked;
