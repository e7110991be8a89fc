/**
 * Where bytes live while a sort runs: tapes of pages, in memory or on disk. Nothing here knows what
 * a record or a key is.
 */
@NullMarked
package dev.shardsort.storage;

import org.jspecify.annotations.NullMarked;
