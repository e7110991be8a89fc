/**
 * Sorted runs on tapes: writing, searching and merging them. Each record is stored as an entry: the
 * length of its body, that of its encoded key if it has one, and the body. So any range of entries
 * stands alone.
 */
@Internal
@NullMarked
package dev.shardsort.algorithm.run;

import dev.shardsort.support.Internal;
import org.jspecify.annotations.NullMarked;
