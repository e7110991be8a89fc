/**
 * Who may talk to a cluster and which files its jobs may touch: the shared credentials, the TLS
 * built on them, and the data roots. No secret leaves this package except to the files that hold
 * it.
 */
@Internal
@NullMarked
package dev.shardsort.worker.security;

import dev.shardsort.support.Internal;
import org.jspecify.annotations.NullMarked;
