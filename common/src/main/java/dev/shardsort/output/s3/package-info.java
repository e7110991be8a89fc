/** Objects and prefixes of parts in S3, as multipart uploads that the commit completes. */
@NullMarked
package dev.shardsort.output.s3;

import org.jspecify.annotations.NullMarked;
