/**
 * What Java does not offer of the C library: locales, extended attributes and closing a descriptor.
 * JNA is loaded only when one of them is used.
 */
@Internal
@NullMarked
package dev.shardsort.posix;

import dev.shardsort.support.Internal;
import org.jspecify.annotations.NullMarked;
