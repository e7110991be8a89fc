/**
 * What a job's records are: {@code SortSpec} chooses a format and an ordering, {@code RecordBatch}
 * holds records with their keys, and {@code RecordCursor} yields them in order. It opens no file.
 */
@NullMarked
package dev.shardsort.record;

import org.jspecify.annotations.NullMarked;
