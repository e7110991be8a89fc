/**
 * Files in the workers' own folders: their names, how they are listed and read, and how an output
 * is committed on all workers. It knows no network.
 */
@NullMarked
@Internal
package dev.shardsort.folders;

import dev.shardsort.support.Internal;
import org.jspecify.annotations.NullMarked;
