/**
 * Sorting on this machine. {@code LocalSort} picks the mode's driver, which may start actors or
 * worker JVMs; Akka is loaded only then.
 */
@Internal
@NullMarked
package dev.shardsort.coordinator.local;

import dev.shardsort.support.Internal;
import org.jspecify.annotations.NullMarked;
