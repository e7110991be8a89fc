package dev.shardsort.worker.cluster;

import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.worker.wire.RpcClient;
import java.util.function.Consumer;
import java.util.function.Function;

/** Whom a worker's tasks can call during one job. */
record Peers(String self, String coordinator, Function<Cancellation, RpcClient> calls) {
  /** Makes calls to the coordinator and waits for all their answers. */
  void callCoordinator(Cancellation cancellation, Consumer<RpcClient> submit) {
    try (RpcClient open = calls.apply(cancellation)) {
      submit.accept(open);
      open.drain();
    } catch (RpcClient.Failure e) {
      throw e.reason();
    }
  }
}
