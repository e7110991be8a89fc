/**
 * Turns a sort's report into the JSON that users store. Only this package touches the JSON library,
 * which is optional for users of the Java API.
 */
@Internal
@NullMarked
package dev.shardsort.report;

import dev.shardsort.Internal;
import org.jspecify.annotations.NullMarked;
