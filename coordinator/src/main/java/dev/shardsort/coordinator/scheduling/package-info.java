/**
 * The coordinator actor and a job's bookkeeping. {@code TaskScheduler} decides which task comes
 * next and {@code JobState} who does it; both are plain classes with no thread or clock.
 */
@Internal
@NullMarked
package dev.shardsort.coordinator.scheduling;

import dev.shardsort.support.Internal;
import org.jspecify.annotations.NullMarked;
