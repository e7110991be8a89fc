/**
 * What is kept of the sorted records: all, one of each key, counts, or the first N. A reducer drops
 * what it can in step 1, and decides in step 5. It knows nothing of inputs, runs or outputs.
 */
@NullMarked
package dev.shardsort.reduce;

import org.jspecify.annotations.NullMarked;
