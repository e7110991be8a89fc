/**
 * Where records end: lines, rows whose cells may be quoted, or binary records of one size. A format
 * knows nothing of keys or of where its bytes come from.
 */
@Internal
@NullMarked
package dev.shardsort.record.format;

import dev.shardsort.support.Internal;
import org.jspecify.annotations.NullMarked;
