/**
 * An output that is one sequence of bytes, whether that goes to a stream, a file or an object, and
 * its compression.
 */
@NullMarked
package dev.shardsort.output.single;

import org.jspecify.annotations.NullMarked;
