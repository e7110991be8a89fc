/**
 * The command line: it reads arguments, calls the other modules and prints what they return. No
 * sorting is done here.
 */
@NullMarked
package dev.shardsort.cli;

import org.jspecify.annotations.NullMarked;
