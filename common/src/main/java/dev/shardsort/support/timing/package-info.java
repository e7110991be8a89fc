/** The order of timed runs, and their medians. */
@Internal
@NullMarked
package dev.shardsort.support.timing;

import dev.shardsort.support.Internal;
import org.jspecify.annotations.NullMarked;
