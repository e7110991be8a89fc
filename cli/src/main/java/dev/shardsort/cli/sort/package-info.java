/**
 * {@code shardsort sort}, with its order check and {@code --debug}. It hands the sort to the
 * coordinator module, to run on this machine or on a standing cluster.
 */
@Internal
@NullMarked
package dev.shardsort.cli.sort;

import dev.shardsort.support.Internal;
import org.jspecify.annotations.NullMarked;
