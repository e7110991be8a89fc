/**
 * One sort from its files to its report. {@code SortJob} is the pipeline, a driver's {@code Steps}
 * say who does the work, and a {@code ShardProcessor} carries it out. The actors of the other
 * modules use the same classes.
 */
@NullMarked
package dev.shardsort.job;

import org.jspecify.annotations.NullMarked;
