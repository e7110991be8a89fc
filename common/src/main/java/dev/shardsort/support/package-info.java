/**
 * Small things that every layer may use, and that know nothing of sorting. They depend on no other
 * package but for {@code SortException}.
 */
@Internal
@NullMarked
package dev.shardsort.support;

import org.jspecify.annotations.NullMarked;
