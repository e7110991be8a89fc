/**
 * The client that {@code sort --cluster} and the other cluster commands use. It loads no Akka, and
 * never joins the cluster.
 */
@Internal
@NullMarked
package dev.shardsort.coordinator.http.client;

import dev.shardsort.support.Internal;
import org.jspecify.annotations.NullMarked;
