/**
 * The five steps over arrays in memory. Steps 2 to 4 are the very classes that sort files; each
 * kind of array brings its own steps 1 and 5.
 */
@Internal
@NullMarked
package dev.shardsort.array;

import dev.shardsort.Internal;
import org.jspecify.annotations.NullMarked;
