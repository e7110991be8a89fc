/**
 * What a command has of its process: the standard streams, the meaning of file names, signals and
 * the progress bar. It may read a command's arguments, but knows no particular command.
 */
@Internal
@NullMarked
package dev.shardsort.cli.terminal;

import dev.shardsort.support.Internal;
import org.jspecify.annotations.NullMarked;
