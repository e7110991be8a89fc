package dev.shardsort.worker.cluster;

import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.worker.NodeFailure;
import dev.shardsort.worker.data.JobLinks;
import dev.shardsort.worker.wire.Rpc;
import java.util.function.Supplier;

/** Whom a worker's tasks can call during one job. */
record Peers(String self, String coordinator, JobLinks links) {
  <T> T askCoordinator(Rpc call, Class<T> answerType, Cancellation cancellation) {
    return atCoordinator(() -> links.ask(coordinator, call, answerType, cancellation));
  }

  void readFromCoordinator(Rpc.Read read, ByteSink sink, Cancellation cancellation) {
    atCoordinator(() -> links.read(coordinator, read, sink, cancellation));
  }

  /** See {@link JobLinks#write}. */
  void writeToCoordinator(
      long attempt, long position, byte[] bytes, int length, Cancellation cancellation) {
    atCoordinator(
        () -> {
          links.write(coordinator, attempt, position, bytes, length, cancellation);
          return length;
        });
  }

  /** No other node could stand in for it, so its failure is the task's own. */
  private static <T> T atCoordinator(Supplier<T> call) {
    try {
      return call.get();
    } catch (NodeFailure e) {
      throw e.reason();
    }
  }
}
