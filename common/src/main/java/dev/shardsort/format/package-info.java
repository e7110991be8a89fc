/**
 * How input is cut into records: lines, or binary records of one size. A format knows nothing of
 * keys or of where its bytes come from.
 */
@NullMarked
package dev.shardsort.format;

import org.jspecify.annotations.NullMarked;
