package dev.shardsort.worker.cluster;

import dev.shardsort.SortException;
import dev.shardsort.input.InputFile;
import dev.shardsort.input.Source;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.worker.security.DataRoots;
import dev.shardsort.worker.wire.Rpc;
import dev.shardsort.worker.wire.WireCodec;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A job's input as one task of a worker JVM reads it: from shared files, else from the coordinator.
 */
final class RemoteInput implements ByteSource {
  private final long length;
  private final Peers peers;
  private final @Nullable DataRoots sharedRoots;
  private final Cancellation cancellation;
  private Rpc.InputPart part;

  /** Without {@code sharedRoots}, everything comes from the coordinator. */
  RemoteInput(
      long length, Peers peers, @Nullable DataRoots sharedRoots, Cancellation cancellation) {
    this.length = length;
    this.peers = peers;
    this.sharedRoots = sharedRoots;
    this.cancellation = cancellation;
    this.part = new Rpc.InputPart(0, sharedRoots == null ? length : 0, null);
  }

  @Override
  public long length() {
    return length;
  }

  @Override
  public void read(long position, byte[] target, int offset, int count) {
    for (int done = 0; done < count; ) {
      long next = position + done;
      if (next < part.start() || next >= part.start() + part.length()) {
        locate(next);
      }
      int size = (int) Math.min(count - done, part.start() + part.length() - next);
      Rpc.SharedFile shared = part.file();
      if (shared != null && sharedRoots != null) {
        open(shared, sharedRoots)
            .read(next - part.start() + shared.offset(), target, offset + done, size);
      } else {
        pull(next, target, offset + done, size);
      }
      done += size;
    }
  }

  private void locate(long position) {
    Consumer<byte[]> callback = bytes -> part = (Rpc.InputPart) WireCodec.decode(bytes);
    peers.callCoordinator(
        cancellation,
        calls -> calls.submit(peers.coordinator(), new Rpc.LocateInput(position), callback));
  }

  private InputFile open(Rpc.SharedFile shared, DataRoots roots) {
    String path = shared.path();
    String worker = "worker " + peers.self();
    InputFile file =
        InputFile.of(new Source.OfPath(path + " on " + worker, roots.confine(path, worker)));
    if (!file.isOrExtends(shared.length(), shared.modifiedMillis(), shared.fingerprint())) {
      throw new SortException(
          SortException.Kind.INPUT,
          file.name() + " changed while it was being sorted, or is not the coordinator's file");
    }
    return file;
  }

  private void pull(long position, byte[] target, int offset, int count) {
    peers.callCoordinator(
        cancellation,
        calls -> {
          for (int done = 0; done < count; done += Rpc.CHUNK_BYTES) {
            int size = Math.min(Rpc.CHUNK_BYTES, count - done);
            int at = offset + done;
            calls.submit(
                peers.coordinator(),
                new Rpc.ReadInput(position + done, size),
                bytes -> System.arraycopy(bytes, 0, target, at, size));
          }
        });
  }
}
