/**
 * Where bytes live while a sort runs: tapes of pages, in memory or on disk, and the budget that
 * divides memory. Nothing here knows what a record or a key is.
 */
@Internal
@NullMarked
package dev.shardsort.storage;

import dev.shardsort.support.Internal;
import org.jspecify.annotations.NullMarked;
