/** Where a standing coordinator keeps its jobs' requests, uploads and outputs. */
@Internal
@NullMarked
package dev.shardsort.coordinator.state;

import dev.shardsort.support.Internal;
import org.jspecify.annotations.NullMarked;
