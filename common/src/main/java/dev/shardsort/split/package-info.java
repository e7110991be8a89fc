/**
 * What the five steps know of any input: splits, and readers that fill batches from them. It knows
 * no format and no place.
 */
@NullMarked
package dev.shardsort.split;

import org.jspecify.annotations.NullMarked;
