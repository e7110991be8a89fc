/**
 * Times whole processes side by side and checks that their outputs agree. It knows shardsort only
 * by its command line and is never shipped. New measurements go into {@code Scenario}.
 */
@NullMarked
package dev.shardsort.bench;

import org.jspecify.annotations.NullMarked;
