/** gzip and zstd, for input and output. The zstd library is loaded only when a file needs it. */
@Internal
@NullMarked
package dev.shardsort.compress;

import dev.shardsort.Internal;
import org.jspecify.annotations.NullMarked;
