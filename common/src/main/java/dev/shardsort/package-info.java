/**
 * What callers of shardsort see: the options of a sort, its report and its one exception. The
 * packages below this one are internal and may change in any release.
 */
@NullMarked
package dev.shardsort;

import org.jspecify.annotations.NullMarked;
