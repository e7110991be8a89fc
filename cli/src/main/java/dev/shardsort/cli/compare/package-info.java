/**
 * {@code shardsort compare}, which runs one sort in several ways and says which was quickest. It
 * starts a process for each run and reads that process's report.
 */
@Internal
@NullMarked
package dev.shardsort.cli.compare;

import dev.shardsort.support.Internal;
import org.jspecify.annotations.NullMarked;
