/**
 * What a job does and how it is divided: its description, the shards, the sample, and then the
 * blocks and buckets.
 */
@NullMarked
package dev.shardsort.job.plan;

import org.jspecify.annotations.NullMarked;
