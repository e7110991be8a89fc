/**
 * How a command declares its options and operands, and how arguments are parsed and help is laid
 * out from that declaration. It knows no particular command and prints nothing.
 */
@Internal
@NullMarked
package dev.shardsort.cli.syntax;

import dev.shardsort.support.Internal;
import org.jspecify.annotations.NullMarked;
