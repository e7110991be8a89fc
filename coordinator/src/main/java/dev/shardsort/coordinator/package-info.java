/**
 * {@link dev.shardsort.coordinator.SortJobs}, the Java library's way to actors and clusters. The
 * packages below this one are internal.
 */
@NullMarked
package dev.shardsort.coordinator;

import org.jspecify.annotations.NullMarked;
