/**
 * What nodes say to each other, and how: the messages, their Kryo form, and the transport that
 * carries them over Artery's large-message lane. It knows nothing of jobs beyond their ids.
 */
@Internal
@NullMarked
package dev.shardsort.worker.wire;

import dev.shardsort.support.Internal;
import org.jspecify.annotations.NullMarked;
