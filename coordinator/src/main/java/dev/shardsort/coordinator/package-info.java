/**
 * The coordinator: a job's bookkeeping as a plain state machine, the thin actor around it, and the
 * start-up of a local actor system. {@link dev.shardsort.coordinator.Sorter} picks the mode and
 * loads Akka only if it needs it.
 */
@NullMarked
package dev.shardsort.coordinator;

import org.jspecify.annotations.NullMarked;
