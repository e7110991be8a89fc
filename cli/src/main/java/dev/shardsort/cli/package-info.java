/**
 * The command line. {@code Main} picks a command from the packages below, runs it and turns a
 * failure into a message and an exit status. No sorting is done in this module.
 */
@Internal
@NullMarked
package dev.shardsort.cli;

import dev.shardsort.support.Internal;
import org.jspecify.annotations.NullMarked;
