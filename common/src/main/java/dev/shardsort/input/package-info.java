/**
 * The user's files, pipes and objects, each as a {@code Source}, and the {@code SplitSource} that a
 * job makes of them. It never sorts.
 */
@NullMarked
package dev.shardsort.input;

import org.jspecify.annotations.NullMarked;
