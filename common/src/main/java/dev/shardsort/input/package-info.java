/**
 * The user's files and pipes: each as a {@code Source}, all together as one {@code JobInput}, or
 * one at a time through a {@code RecordReader}. It uses record formats and storage, and never
 * sorts.
 */
@Internal
@NullMarked
package dev.shardsort.input;

import dev.shardsort.support.Internal;
import org.jspecify.annotations.NullMarked;
