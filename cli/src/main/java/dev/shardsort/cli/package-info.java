/**
 * The command line: it reads arguments, calls the other modules and prints what they return. No
 * sorting is done here.
 */
@Internal
@NullMarked
package dev.shardsort.cli;

import dev.shardsort.support.Internal;
import org.jspecify.annotations.NullMarked;
