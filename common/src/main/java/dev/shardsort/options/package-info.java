/**
 * What a user can choose, declared once in {@code Settings} and carried as text in {@code
 * SortOptions}. It also holds the parsed values, such as keys and dialects, and knows nothing of
 * the code that acts on them.
 */
@Internal
@NullMarked
package dev.shardsort.options;

import dev.shardsort.support.Internal;
import org.jspecify.annotations.NullMarked;
