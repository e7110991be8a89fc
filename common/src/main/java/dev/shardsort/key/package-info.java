/**
 * How records are ordered. Every ordering comes down to comparing bytes as unsigned numbers, so one
 * kernel and one merge serve all.
 */
@NullMarked
package dev.shardsort.key;

import org.jspecify.annotations.NullMarked;
