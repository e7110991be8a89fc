/**
 * The commands {@code generate}, {@code validate} and {@code experiment}. They read arguments and
 * print results; the work is done in {@code dev.shardsort.tools}.
 */
@Internal
@NullMarked
package dev.shardsort.cli.tools;

import dev.shardsort.support.Internal;
import org.jspecify.annotations.NullMarked;
