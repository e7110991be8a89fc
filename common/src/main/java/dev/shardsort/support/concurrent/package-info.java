/** Threads, parallel loops and cancellation. */
@Internal
@NullMarked
package dev.shardsort.support.concurrent;

import dev.shardsort.support.Internal;
import org.jspecify.annotations.NullMarked;
