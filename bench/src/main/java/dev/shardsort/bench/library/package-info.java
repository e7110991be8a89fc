/**
 * JMH benchmarks of the Java library beside the JDK's sorts, run by {@code bench/library}. Each
 * iteration sorts a fresh copy of its input, and its result is checked afterwards.
 */
@NullMarked
package dev.shardsort.bench.library;

import org.jspecify.annotations.NullMarked;
