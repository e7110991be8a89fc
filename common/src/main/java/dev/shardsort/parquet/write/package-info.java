/**
 * Encodes sorted rows as Parquet's row groups, wherever a bucket is merged, and joins their
 * metadata into a footer. The bytes depend on the rows alone, never on the mode or the budget.
 */
@NullMarked
package dev.shardsort.parquet.write;

import org.jspecify.annotations.NullMarked;
