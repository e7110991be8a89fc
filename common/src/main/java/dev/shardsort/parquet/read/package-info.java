/**
 * Reads the rows of Parquet's row groups, page by page. Each column yields its cells, and a row is
 * one cell of each.
 */
@NullMarked
package dev.shardsort.parquet.read;

import org.jspecify.annotations.NullMarked;
