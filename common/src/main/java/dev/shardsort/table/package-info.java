/**
 * The keys of tables: finding a column's cell in a row of CSV or JSON, and reading it as text, a
 * number or a date. It is given a dialect and typed columns, and detects nothing itself.
 */
@Internal
@NullMarked
package dev.shardsort.table;

import dev.shardsort.Internal;
import org.jspecify.annotations.NullMarked;
