/**
 * One sort from its files to its report. {@code SortJob} opens and checks it, a {@code StepDriver}
 * orders the steps, and a {@code ShardProcessor} carries them out. The actors of the other modules
 * use the same classes.
 */
@Internal
@NullMarked
package dev.shardsort.job;

import dev.shardsort.support.Internal;
import org.jspecify.annotations.NullMarked;
