/**
 * The structures of a Parquet file: its footer, column chunks, page headers and codecs. Whatever a
 * file claims is checked here before memory is taken for it.
 */
@NullMarked
package dev.shardsort.parquet.format;

import org.jspecify.annotations.NullMarked;
