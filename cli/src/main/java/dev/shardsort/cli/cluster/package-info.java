/**
 * The commands that run a standing cluster's nodes or talk to its coordinator. {@code sort} and
 * {@code compare} take their options for reaching a cluster from here.
 */
@Internal
@NullMarked
package dev.shardsort.cli.cluster;

import dev.shardsort.support.Internal;
import org.jspecify.annotations.NullMarked;
