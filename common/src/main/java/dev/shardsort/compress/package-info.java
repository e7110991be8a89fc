/** gzip and zstd, for input and output. The zstd library is loaded only when a file needs it. */
@NullMarked
package dev.shardsort.compress;

import org.jspecify.annotations.NullMarked;
