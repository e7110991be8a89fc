package dev.shardsort.worker.cluster;

import dev.shardsort.storage.Cancellation;
import dev.shardsort.worker.wire.Calls;
import java.util.function.Consumer;
import java.util.function.Function;

/** Whom a worker's tasks can call during one job. */
record Peers(String self, String coordinator, Function<Cancellation, Calls> calls) {
  /** Makes calls to the coordinator and waits for all their answers. */
  void callCoordinator(Cancellation cancellation, Consumer<Calls> submit) {
    try (Calls open = calls.apply(cancellation)) {
      submit.accept(open);
      open.drain();
    } catch (Calls.Failure e) {
      throw e.reason();
    }
  }
}
