/**
 * {@code Command}, which every subcommand extends, and the options for inputs, outputs and reports
 * that several of them share. It uses the syntax and the terminal, and no particular command.
 */
@Internal
@NullMarked
package dev.shardsort.cli.command;

import dev.shardsort.support.Internal;
import org.jspecify.annotations.NullMarked;
