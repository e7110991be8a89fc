/**
 * Looks at the start of the input once, before any sorting: compression, encoding, dialect, header
 * and column types. What it finds is added to the job's options, so every worker reads the input
 * alike.
 */
@Internal
@NullMarked
package dev.shardsort.input.detect;

import dev.shardsort.support.Internal;
import org.jspecify.annotations.NullMarked;
