/**
 * Files and S3 behind one small interface: what a name means as an input, as an output, and to a
 * worker that shares the storage.
 */
@Internal
@NullMarked
package dev.shardsort.location;

import dev.shardsort.support.Internal;
import org.jspecify.annotations.NullMarked;
