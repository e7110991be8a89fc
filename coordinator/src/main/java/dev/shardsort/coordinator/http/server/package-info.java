/**
 * A standing coordinator's HTTP server, with its queue of jobs, its access control and its metrics.
 */
@Internal
@NullMarked
package dev.shardsort.coordinator.http.server;

import dev.shardsort.support.Internal;
import org.jspecify.annotations.NullMarked;
