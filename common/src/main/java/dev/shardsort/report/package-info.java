/**
 * Turns a sort's report into the JSON that users store. Only this package touches the JSON library,
 * which is optional for users of the Java API.
 */
@NullMarked
package dev.shardsort.report;

import org.jspecify.annotations.NullMarked;
