/**
 * A worker JVM: it joins a coordinator, runs the same {@link dev.shardsort.worker.Worker} as a
 * local core does, and gives it a site whose input, blocks and output travel over the link.
 */
@Internal
@NullMarked
package dev.shardsort.worker.cluster;

import dev.shardsort.Internal;
import org.jspecify.annotations.NullMarked;
