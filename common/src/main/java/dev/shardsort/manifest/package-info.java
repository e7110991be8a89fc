/** The manifest of a folder of parts, which both the output and the input need. */
@Internal
@NullMarked
package dev.shardsort.manifest;

import dev.shardsort.support.Internal;
import org.jspecify.annotations.NullMarked;
