/**
 * What a name means, in a file system or in S3: as an input, as an output, and to a worker that
 * shares the storage.
 */
@NullMarked
package dev.shardsort.location;

import org.jspecify.annotations.NullMarked;
