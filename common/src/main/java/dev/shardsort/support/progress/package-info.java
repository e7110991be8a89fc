/**
 * How far some work has come. Work of any kind reports to a {@code Progress}; the progress bar and
 * the dashboard read it.
 */
@Internal
@NullMarked
package dev.shardsort.support.progress;

import dev.shardsort.support.Internal;
import org.jspecify.annotations.NullMarked;
