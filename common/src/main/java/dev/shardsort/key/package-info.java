/**
 * How records are ordered. Every ordering comes down to comparing bytes as unsigned numbers, so one
 * kernel and one merge serve all.
 */
@Internal
@NullMarked
package dev.shardsort.key;

import dev.shardsort.Internal;
import org.jspecify.annotations.NullMarked;
