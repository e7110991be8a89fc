/**
 * Checks sorted files by reading them once, in order, with memory for two records. It shares
 * formats and keys with the sort, and none of its steps.
 */
@NullMarked
package dev.shardsort.check;

import org.jspecify.annotations.NullMarked;
