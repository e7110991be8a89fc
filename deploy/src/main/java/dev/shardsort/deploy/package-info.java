/** Programs that the build runs. They are not shipped. */
@NullMarked
package dev.shardsort.deploy;

import org.jspecify.annotations.NullMarked;
