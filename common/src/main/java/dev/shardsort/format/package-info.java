/**
 * How input is cut into records: lines, or binary records of one size. A format knows nothing of
 * keys or of where its bytes come from.
 */
@Internal
@NullMarked
package dev.shardsort.format;

import dev.shardsort.Internal;
import org.jspecify.annotations.NullMarked;
