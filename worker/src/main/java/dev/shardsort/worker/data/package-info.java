/** The connections that carry blocks, input and output between nodes, apart from Akka. */
@Internal
@NullMarked
package dev.shardsort.worker.data;

import dev.shardsort.support.Internal;
import org.jspecify.annotations.NullMarked;
