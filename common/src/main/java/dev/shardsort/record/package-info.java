/**
 * What a job's records are: {@code SortSpec} chooses a format and an ordering from the options, and
 * {@code RecordBatch} holds records with their keys. It opens no file.
 */
@Internal
@NullMarked
package dev.shardsort.record;

import dev.shardsort.support.Internal;
import org.jspecify.annotations.NullMarked;
