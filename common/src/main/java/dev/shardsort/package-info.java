/**
 * The Java library, which starts at {@link dev.shardsort.ShardSort}. The packages below this one
 * are internal and may change in any release.
 */
@NullMarked
package dev.shardsort;

import org.jspecify.annotations.NullMarked;
