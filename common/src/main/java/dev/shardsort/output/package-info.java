/**
 * Where the result goes: a file that appears whole or not at all, or a stream, either one
 * compressed if asked. It takes bytes, from several buckets at once, and knows nothing of records.
 */
@Internal
@NullMarked
package dev.shardsort.output;

import dev.shardsort.support.Internal;
import org.jspecify.annotations.NullMarked;
