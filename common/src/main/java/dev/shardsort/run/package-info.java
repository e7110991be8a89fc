/**
 * Sorted sequences of records on tapes: writing them, searching them and merging them. On a tape
 * each record is an entry, its length followed by its bytes, so any range of entries stands alone.
 */
@NullMarked
package dev.shardsort.run;

import org.jspecify.annotations.NullMarked;
