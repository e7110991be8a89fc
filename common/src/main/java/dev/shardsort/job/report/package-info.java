/** What a job has done: the statistics that drivers keep, and the report's stored form. */
@Internal
@NullMarked
package dev.shardsort.job.report;

import dev.shardsort.support.Internal;
import org.jspecify.annotations.NullMarked;
