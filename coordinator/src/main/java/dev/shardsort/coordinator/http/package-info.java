/** What the server and the client of the HTTP API share. docs/openapi.yaml describes the API. */
@Internal
@NullMarked
package dev.shardsort.coordinator.http;

import dev.shardsort.support.Internal;
import org.jspecify.annotations.NullMarked;
