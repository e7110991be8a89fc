/**
 * Where bytes live while a sort runs: tapes of pages, the budget that divides memory, and the means
 * to share out and cancel work. Nothing here knows what a record or a key is.
 */
@Internal
@NullMarked
package dev.shardsort.storage;

import dev.shardsort.Internal;
import org.jspecify.annotations.NullMarked;
