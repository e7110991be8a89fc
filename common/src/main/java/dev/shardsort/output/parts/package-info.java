/** An output in parts with a manifest, wherever the parts are stored. */
@NullMarked
package dev.shardsort.output.parts;

import org.jspecify.annotations.NullMarked;
