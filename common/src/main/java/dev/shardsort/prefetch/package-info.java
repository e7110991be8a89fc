/**
 * Reading ahead, with several requests at once, in bytes that a distant server holds. Other bytes
 * pass straight through.
 */
@Internal
@NullMarked
package dev.shardsort.prefetch;

import dev.shardsort.support.Internal;
import org.jspecify.annotations.NullMarked;
