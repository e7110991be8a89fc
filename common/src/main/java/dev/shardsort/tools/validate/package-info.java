/**
 * Checks a file in one pass: its order for {@code -c}, and its records for {@code validate}. It
 * reads with the sort's own formats and keys.
 */
@Internal
@NullMarked
package dev.shardsort.tools.validate;

import dev.shardsort.support.Internal;
import org.jspecify.annotations.NullMarked;
