/**
 * The owners of memory, threads and temporary space: {@code NodeResources} for a process, and
 * {@code JobResources} for one job in it. All other code is handed them.
 */
@NullMarked
package dev.shardsort.resources;

import org.jspecify.annotations.NullMarked;
