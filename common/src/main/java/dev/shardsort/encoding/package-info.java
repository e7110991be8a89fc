/**
 * How sorted records become the bytes of a file. An input says which encoding suits it, and every
 * kind of output can write any.
 */
@NullMarked
package dev.shardsort.encoding;

import org.jspecify.annotations.NullMarked;
