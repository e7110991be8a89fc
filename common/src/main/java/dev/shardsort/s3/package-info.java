/**
 * Names of objects in S3, and the requests that read and write them. Only this package knows the
 * AWS SDK, which is not loaded until a request is made.
 */
@Internal
@NullMarked
package dev.shardsort.s3;

import dev.shardsort.support.Internal;
import org.jspecify.annotations.NullMarked;
