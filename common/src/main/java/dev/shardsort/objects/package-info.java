/** The five steps over a stream of Java objects, which a codec turns into records. */
@NullMarked
package dev.shardsort.objects;

import org.jspecify.annotations.NullMarked;
