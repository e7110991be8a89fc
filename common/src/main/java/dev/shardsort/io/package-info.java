/**
 * The user's files and streams: many inputs read as one sequence of bytes, and an output that
 * buckets are written to at once. It knows record formats but not keys.
 */
@Internal
@NullMarked
package dev.shardsort.io;

import dev.shardsort.Internal;
import org.jspecify.annotations.NullMarked;
