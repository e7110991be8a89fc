/**
 * The five steps of the paper, one class each: {@code BaselineSorting}, {@code Sample}, {@code
 * Splitters}, {@code Split} and {@code Merge}. They know nothing of files, actors or networks, and
 * every mode calls the same ones.
 */
@Internal
@NullMarked
package dev.shardsort.algorithm;

import dev.shardsort.support.Internal;
import org.jspecify.annotations.NullMarked;
