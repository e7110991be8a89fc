/**
 * Sorted sequences of records on tapes: writing them, searching them and merging them. On a tape
 * each record is an entry, the length of its body, that of its encoded key if it has one, and the
 * body, so any range of entries stands alone.
 */
@Internal
@NullMarked
package dev.shardsort.run;

import dev.shardsort.Internal;
import org.jspecify.annotations.NullMarked;
