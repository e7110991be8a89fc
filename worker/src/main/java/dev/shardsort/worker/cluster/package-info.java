/**
 * A worker JVM: it joins a coordinator, runs the same {@link dev.shardsort.worker.Worker} as a
 * local core does, and gives it a context whose input, blocks and output travel over the network.
 */
@Internal
@NullMarked
package dev.shardsort.worker.cluster;

import dev.shardsort.support.Internal;
import org.jspecify.annotations.NullMarked;
