package dev.shardsort.worker.data;

import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.worker.wire.Rpc;

/**
 * What other nodes may ask of this one during a job. Any method may throw a {@link SortException}.
 */
public interface DataService {
  ByteSource content(Rpc.Content content);

  /** Keeps bytes that an attempt has written. They come in order, and some may come again. */
  default void keep(long attempt, long position, byte[] bytes, int offset, int length) {
    throw new IllegalStateException("this node keeps no output");
  }

  /** Answers a call that is neither a read nor a write. */
  default Object answer(Rpc call) {
    throw new IllegalStateException("this node answers only reads");
  }
}
