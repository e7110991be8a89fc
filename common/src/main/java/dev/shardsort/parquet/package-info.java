/**
 * Parquet files as a job's input: their footers make one table, whose row groups are the splits and
 * whose schema the output keeps. Nothing here or below is loaded for another format.
 */
@NullMarked
package dev.shardsort.parquet;

import org.jspecify.annotations.NullMarked;
