package dev.shardsort.coordinator.cluster;

import dev.shardsort.output.Output;
import dev.shardsort.storage.PageStore;
import dev.shardsort.storage.Tape;

/** An output that keeps its bytes on tapes, and so can take over those that workers have filled. */
public interface KeepingOutput extends Output {
  /** Where the tapes must be. */
  PageStore store();

  /** Adds a finished tape to the output, without a copy. */
  void adopt(Tape tape);
}
