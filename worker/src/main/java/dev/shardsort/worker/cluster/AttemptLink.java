package dev.shardsort.worker.cluster;

import static java.util.Objects.requireNonNull;

import dev.shardsort.folders.StagedOutputs;
import dev.shardsort.location.FileLocation;
import dev.shardsort.location.S3Location;
import dev.shardsort.output.OwnerLink;
import dev.shardsort.s3.S3Name;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.worker.wire.Rpc;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** How one attempt reaches the coordinator and the shared storage. */
record AttemptLink(
    long attempt,
    Peers peers,
    SharedFiles files,
    @Nullable StagedOutputs outputs,
    Executor senders,
    Cancellation cancellation)
    implements OwnerLink {

  @Override
  public ByteSink sendAt(long start) {
    return new RemoteOutput(this, start);
  }

  @Override
  public Object answer(Call call) {
    return peers.askCoordinator(new Rpc.AskOutput(call), Object.class, cancellation);
  }

  @Override
  public byte[] preamble(int length) {
    byte[] preamble = new byte[length];
    if (length > 0) {
      peers.readFromCoordinator(
          new Rpc.Read(new Rpc.Preamble(), 0, length),
          ByteBuffer.wrap(preamble)::put,
          cancellation);
    }
    return preamble;
  }

  @Override
  public Path sharedPath(String name) {
    return ((FileLocation) files.output(name)).path();
  }

  @Override
  public ByteSink createOwnPart(String output, String name) {
    return requireNonNull(outputs, "this worker has no folder").write(output, name, 0);
  }

  @Override
  public S3Name sharedObject(String name) {
    return ((S3Location) files.output(name)).name();
  }
}
