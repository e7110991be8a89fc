/**
 * How much memory this process may take, how a budget divides it, and the one pool in which every
 * large buffer is reserved.
 */
@NullMarked
package dev.shardsort.memory;

import org.jspecify.annotations.NullMarked;
