/**
 * Splits of flat files, whose records follow each other as bytes: lines, rows, or binary records of
 * one size. A split is a range of all inputs joined, or some inputs that are read as streams.
 */
@NullMarked
package dev.shardsort.input.flat;

import org.jspecify.annotations.NullMarked;
