/**
 * What a Parquet table holds: its fields and columns, the order and the text of their values, and
 * the metadata that other programs keep beside them.
 */
@NullMarked
package dev.shardsort.parquet.schema;

import org.jspecify.annotations.NullMarked;
