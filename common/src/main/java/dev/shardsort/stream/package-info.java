/**
 * Work that reads its input once, in order, with little memory: checking, merging sorted files, and
 * thinning out the input of {@code --limit}. It shares formats and keys with the sort.
 */
@NullMarked
package dev.shardsort.stream;

import org.jspecify.annotations.NullMarked;
