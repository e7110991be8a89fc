/**
 * What nodes say to each other, and how: the messages, their Kryo form, and the link that carries
 * them over Artery's large-message lane. It knows nothing of jobs beyond their ids.
 */
@NullMarked
package dev.shardsort.worker.wire;

import org.jspecify.annotations.NullMarked;
