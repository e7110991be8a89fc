/**
 * Work that reads its input once, in order, with little memory: checking, merging sorted files, and
 * thinning out the input of {@code --limit}. It shares formats and keys with the sort.
 */
@Internal
@NullMarked
package dev.shardsort.stream;

import dev.shardsort.Internal;
import org.jspecify.annotations.NullMarked;
