/** Sources and sinks of bytes, and quick searches in arrays of them. */
@Internal
@NullMarked
package dev.shardsort.support.bytes;

import dev.shardsort.support.Internal;
import org.jspecify.annotations.NullMarked;
