/**
 * Repeats the paper's tables on packed records in memory, with the library's own array sort. It
 * measures and verifies; printing is the command line's.
 */
@Internal
@NullMarked
package dev.shardsort.experiment;

import dev.shardsort.Internal;
import org.jspecify.annotations.NullMarked;
