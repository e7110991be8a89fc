/**
 * Looks at the start of the input once, before any sorting, in stages: encoding, comment lines,
 * dialect, header, column types. What it finds is added to the job's options, so every worker reads
 * the input alike. Where a file cannot tell, a stage adds a warning that names the option.
 */
@Internal
@NullMarked
package dev.shardsort.input.detect;

import dev.shardsort.support.Internal;
import org.jspecify.annotations.NullMarked;
