/**
 * The keys of tables: finding a column's cell in a row of CSV or JSON, and reading it as a value of
 * the column's type. It is given a dialect and typed columns, and detects nothing itself.
 */
@Internal
@NullMarked
package dev.shardsort.record.table;

import dev.shardsort.support.Internal;
import org.jspecify.annotations.NullMarked;
