/**
 * How a job is divided: the shards, the sample, and then the blocks and buckets. These are plain
 * values that may travel between nodes.
 */
@Internal
@NullMarked
package dev.shardsort.job.plan;

import dev.shardsort.support.Internal;
import org.jspecify.annotations.NullMarked;
