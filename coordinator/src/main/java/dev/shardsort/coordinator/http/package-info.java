/**
 * A standing coordinator's HTTP API, as docs/openapi.yaml describes it: the server with its queue
 * of jobs, and the client that {@code sort --cluster} uses. Clients never join the Akka cluster.
 */
@Internal
@NullMarked
package dev.shardsort.coordinator.http;

import dev.shardsort.Internal;
import org.jspecify.annotations.NullMarked;
