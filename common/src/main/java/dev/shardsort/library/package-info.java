/** What the Java library does with the choices of a builder. */
@NullMarked
package dev.shardsort.library;

import org.jspecify.annotations.NullMarked;
