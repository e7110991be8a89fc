/**
 * The coordinator's JVM in a cluster: who the workers are, what they may read and write through it,
 * and the driver that runs a job on them. The job itself is run by the same actor as in multicore
 * mode.
 */
@Internal
@NullMarked
package dev.shardsort.coordinator.cluster;

import dev.shardsort.support.Internal;
import org.jspecify.annotations.NullMarked;
