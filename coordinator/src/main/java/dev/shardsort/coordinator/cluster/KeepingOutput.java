package dev.shardsort.coordinator.cluster;

import dev.shardsort.output.Output;
import dev.shardsort.storage.PageStore;
import dev.shardsort.storage.Tape;

/** An output that can take over the tapes that workers have filled. */
public interface KeepingOutput extends Output {
  /** Where the tapes must be. */
  PageStore store();

  /** Adds a finished tape to the output, if it can without a copy. */
  void adopt(Tape tape);
}
