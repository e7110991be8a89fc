/**
 * How lines are ordered, by GNU sort's options. Every ordering becomes a key that compares as
 * unsigned bytes, so one kernel and one merge serve all.
 */
@Internal
@NullMarked
package dev.shardsort.record.key;

import dev.shardsort.support.Internal;
import org.jspecify.annotations.NullMarked;
