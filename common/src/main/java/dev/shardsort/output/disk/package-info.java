/** Files and folders of parts in a file system, which appear whole or not at all. */
@NullMarked
package dev.shardsort.output.disk;

import org.jspecify.annotations.NullMarked;
