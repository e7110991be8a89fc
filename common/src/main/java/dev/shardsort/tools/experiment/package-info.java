/**
 * Repeats the paper's tables on packed records in memory, with the library's own array sort. It
 * measures and verifies; the command line prints.
 */
@Internal
@NullMarked
package dev.shardsort.tools.experiment;

import dev.shardsort.support.Internal;
import org.jspecify.annotations.NullMarked;
