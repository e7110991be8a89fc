/**
 * The five steps over arrays in memory. Steps 2 to 4 are the classes that also sort files; each
 * kind of array brings its own steps 1 and 5.
 */
@Internal
@NullMarked
package dev.shardsort.algorithm.array;

import dev.shardsort.support.Internal;
import org.jspecify.annotations.NullMarked;
