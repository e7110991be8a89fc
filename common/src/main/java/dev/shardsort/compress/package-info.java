/**
 * Compression formats, as streams and blocks. A format's library is loaded only when a file needs
 * it.
 */
@Internal
@NullMarked
package dev.shardsort.compress;

import dev.shardsort.support.Internal;
import org.jspecify.annotations.NullMarked;
