/**
 * The one protocol of every output. Writers take buckets and return fragments, and the job's owner
 * commits all fragments or none. The packages below hold the kinds of output, and no other code
 * asks which kind it has.
 */
@NullMarked
package dev.shardsort.output;

import org.jspecify.annotations.NullMarked;
