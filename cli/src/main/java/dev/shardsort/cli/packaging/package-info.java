/**
 * Programs that the build and the launcher run to write the man page, the shell completion and the
 * class-data archive. They call {@code Main}, and no command calls them.
 */
@Internal
@NullMarked
package dev.shardsort.cli.packaging;

import dev.shardsort.support.Internal;
import org.jspecify.annotations.NullMarked;
