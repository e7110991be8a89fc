package dev.shardsort.worker.cluster;

import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.bytes.Extent;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.worker.NodeFailure;
import dev.shardsort.worker.wire.Rpc;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;

/**
 * A job's input as a worker JVM reads it: from shared files and archives, else from the
 * coordinator.
 */
final class RemoteInput {
  private final Peers peers;
  private final SharedFiles files;
  private final UnpackedPieces pieces;
  private final NavigableMap<Long, Rpc.InputPart> partsByStart = new ConcurrentSkipListMap<>();
  private final Set<String> failedHolders = ConcurrentHashMap.newKeySet();

  RemoteInput(Peers peers, SharedFiles files, UnpackedPieces pieces, boolean shared) {
    this.peers = peers;
    this.files = files;
    this.pieces = pieces;
    if (!shared) {
      partsByStart.put(0L, new Rpc.InputPart(0, Long.MAX_VALUE, new Rpc.AtCoordinator(), 0));
    }
  }

  /** The input's first bytes, for one task. */
  ByteSource upTo(long end, Cancellation cancellation) {
    return new ByteSource() {
      @Override
      public long length() {
        return end;
      }

      @Override
      public void read(long position, byte[] target, int offset, int count) {
        forEachPart(
            position,
            position + count,
            cancellation,
            (part, from, length) ->
                readPart(
                    part,
                    from,
                    target,
                    offset + (int) (from - position),
                    (int) length,
                    cancellation));
      }

      @Override
      public Extent extentAt(long position) {
        Rpc.InputPart part = locate(position, cancellation);
        return part.place() instanceof Rpc.InFile shared
            ? new Extent(part.start(), part.length(), files.open(shared.file()), part.offset())
            : new Extent(part.start(), part.length(), this, part.start());
      }

      @Override
      public void discard(long from, long to) {
        forEachPart(from, to, cancellation, RemoteInput.this::discardPart);
      }
    };
  }

  /** Something to do with a range of the input that lies within one part. */
  @FunctionalInterface
  private interface PartAction {
    void run(Rpc.InputPart part, long from, long length);
  }

  private void forEachPart(long from, long to, Cancellation cancellation, PartAction action) {
    for (long next = from; next < to; ) {
      Rpc.InputPart part = locate(next, cancellation);
      long length = Math.min(to, part.start() + part.length()) - next;
      action.run(part, next, length);
      next += length;
    }
  }

  private Rpc.InputPart locate(long position, Cancellation cancellation) {
    Map.Entry<Long, Rpc.InputPart> known = partsByStart.floorEntry(position);
    if (known != null && position - known.getKey() < known.getValue().length()) {
      return known.getValue();
    }
    Rpc.InputPart part =
        peers.askCoordinator(new Rpc.LocateInput(position), Rpc.InputPart.class, cancellation);
    partsByStart.put(part.start(), part);
    return part;
  }

  private void readPart(
      Rpc.InputPart part,
      long position,
      byte[] target,
      int offset,
      int length,
      Cancellation cancellation) {
    long inside = position - part.start() + part.offset();
    ByteSink sink = ByteBuffer.wrap(target, offset, length)::put;
    if (part.place() instanceof Rpc.InFile shared) {
      files.open(shared.file()).read(inside, target, offset, length);
    } else if (!(part.place() instanceof Rpc.InArchive archive)) {
      peers.readFromCoordinator(
          new Rpc.Read(new Rpc.Input(), position, position + length), sink, cancellation);
    } else if (!readFromHolder(archive, inside, inside + length, sink, cancellation)) {
      pieces.of(archive.piece()).read(inside, target, offset, length);
    }
  }

  /** False if this worker has the piece itself, or must decompress it. */
  private boolean readFromHolder(
      Rpc.InArchive archive, long from, long to, ByteSink sink, Cancellation cancellation) {
    String holder = archive.holder();
    if (holder == null
        || holder.equals(peers.self())
        || failedHolders.contains(holder)
        || pieces.has(archive.piece())) {
      return false;
    }
    try {
      peers
          .links()
          .read(
              holder,
              new Rpc.Read(new Rpc.Unpacked(archive.piece()), from, to),
              sink,
              cancellation);
      return true;
    } catch (NodeFailure e) {
      failedHolders.add(holder);
      return false;
    }
  }

  private void discardPart(Rpc.InputPart part, long position, long length) {
    if (part.place() instanceof Rpc.InArchive archive && pieces.has(archive.piece())) {
      long inside = position - part.start() + part.offset();
      pieces.of(archive.piece()).discard(inside, inside + length);
    }
  }
}
