/**
 * One sort from its files to its report: the plan, the bench on which steps are carried out, and
 * the driver that runs them on one thread. The actors of the other modules drive the same classes.
 */
@Internal
@NullMarked
package dev.shardsort.job;

import dev.shardsort.Internal;
import org.jspecify.annotations.NullMarked;
