/**
 * One sort from its files to its report: the plan, the bench on which steps are carried out, and
 * the driver that runs them on one thread. The actors of the other modules drive the same classes.
 */
@NullMarked
package dev.shardsort.job;

import org.jspecify.annotations.NullMarked;
