/** How much memory this process may take, and keeping its garbage within that. */
@Internal
@NullMarked
package dev.shardsort.memory;

import dev.shardsort.support.Internal;
import org.jspecify.annotations.NullMarked;
