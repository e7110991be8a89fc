/**
 * Text for people and programs: numbers with units, tables and JSON. Only this package touches the
 * JSON library, which is optional for users of the Java API.
 */
@Internal
@NullMarked
package dev.shardsort.support.text;

import dev.shardsort.support.Internal;
import org.jspecify.annotations.NullMarked;
