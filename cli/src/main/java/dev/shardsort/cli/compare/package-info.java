/**
 * Runs one sort in several ways and says which was quickest. It starts processes and reads their
 * reports; the sorting is theirs.
 */
@NullMarked
package dev.shardsort.cli.compare;

import org.jspecify.annotations.NullMarked;
