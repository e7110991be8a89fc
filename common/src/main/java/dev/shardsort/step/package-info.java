/**
 * The five steps of the paper, one class each: {@code BaselineSorting}, {@code Sample}, {@code
 * Splitters}, {@code Split} and {@code Merge}. They know nothing of threads, actors or networks,
 * and every mode calls the same ones.
 */
@Internal
@NullMarked
package dev.shardsort.step;

import dev.shardsort.Internal;
import org.jspecify.annotations.NullMarked;
