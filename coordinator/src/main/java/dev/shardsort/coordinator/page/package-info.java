/**
 * HTML: the report of a sort or a comparison, and the dashboard. Pages are built from {@code
 * HtmlElement}s, which escape all text, and load nothing from another host. Nothing here touches a
 * file of the user's or a socket.
 */
@Internal
@NullMarked
package dev.shardsort.coordinator.page;

import dev.shardsort.support.Internal;
import org.jspecify.annotations.NullMarked;
