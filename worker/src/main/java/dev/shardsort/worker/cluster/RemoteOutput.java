package dev.shardsort.worker.cluster;

import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.worker.wire.Message;
import dev.shardsort.worker.wire.Rpc;
import dev.shardsort.worker.wire.RpcClient;
import java.util.Arrays;

/** Sends what one attempt merges to the coordinator, a call for each write. */
final class RemoteOutput implements ByteSink {
  private final String coordinator;
  private final RpcClient calls;
  private final long attempt;
  private long position;

  RemoteOutput(Peers peers, long attempt, long start, Cancellation cancellation) {
    this.coordinator = peers.coordinator();
    this.calls = peers.calls().apply(cancellation);
    this.attempt = attempt;
    this.position = start;
  }

  /** Leaves out bytes that reach the output another way. */
  void skip(int length) {
    position += length;
  }

  @Override
  public void write(byte[] bytes, int offset, int length) {
    // Akka serializes after tell returns, so the caller's buffer cannot be lent.
    byte[] copy = Arrays.copyOfRange(bytes, offset, offset + length);
    Rpc call = new Rpc.WriteOutput(attempt, position, copy, Message.checksum(copy));
    position += length;
    call(() -> calls.submit(coordinator, call, acknowledgement -> {}));
  }

  @Override
  public void finish() {
    call(calls::drain);
  }

  @Override
  public void close() {
    calls.close();
  }

  private static void call(Runnable calling) {
    try {
      calling.run();
    } catch (RpcClient.Failure e) {
      throw e.reason();
    }
  }
}
