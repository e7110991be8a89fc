package dev.shardsort.coordinator.cluster;

import dev.shardsort.SortException;
import dev.shardsort.compress.Archive;
import dev.shardsort.coordinator.scheduling.AcceptedAttempt;
import dev.shardsort.input.SharedFile;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.bytes.Extent;
import dev.shardsort.support.bytes.JoinedBytes;
import dev.shardsort.worker.ArchivePiece;
import dev.shardsort.worker.InputTask;
import dev.shardsort.worker.TaskResult;
import dev.shardsort.worker.wire.Rpc;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What an archive on shared storage, or in a worker's folder, decompresses to. Workers do that, a
 * piece each, when it is first wanted, and keep the result. The coordinator fetches only the few
 * bytes that it reads itself.
 */
final class RemoteArchive implements ByteSource {
  /** A smaller run of blocks is not worth a task. */
  private static final long MIN_PIECE_BYTES = 1 << 20;

  /** A larger one would be too much for one worker to hold and sort. */
  private static final long MAX_PIECE_BYTES = 256 << 20;

  private final ClusterSteps steps;
  private final List<ArchivePiece> files;
  private final List<ByteSource> packed;
  private @Nullable ByteSource content;

  private RemoteArchive(ClusterSteps steps, List<ArchivePiece> files, List<ByteSource> packed) {
    this.steps = steps;
    this.files = files;
    this.packed = packed;
  }

  /**
   * Empty unless workers can open all files of the archive, of which a folder of parts has several.
   */
  static Optional<ByteSource> of(Archive archive, ClusterSteps steps) {
    List<ArchivePiece> files = new ArrayList<>();
    List<ByteSource> packed = new ArrayList<>();
    for (long next = 0; next < archive.packed().length(); ) {
      Extent extent = archive.packed().extentAt(next);
      Optional<SharedFile> file = ClusterRun.share(extent.place());
      if (file.isEmpty()) {
        return Optional.empty();
      }
      files.add(
          new ArchivePiece(
              archive.name(),
              archive.format(),
              file.get(),
              extent.offset(),
              extent.offset() + extent.length()));
      packed.add(archive.packed().slice(next, extent.end()));
      next = extent.end();
    }
    return Optional.of(new RemoteArchive(steps, files, packed));
  }

  @Override
  public long length() {
    return content().length();
  }

  @Override
  public void read(long position, byte[] target, int offset, int length) {
    content().read(position, target, offset, length);
  }

  @Override
  public Extent extentAt(long position) {
    return content().extentAt(position);
  }

  @Override
  public void awaitComplete(Consumer<ByteSource> onGrowth) {
    content();
  }

  private synchronized ByteSource content() {
    if (content == null) {
      List<ArchivePiece> runs =
          IntStream.range(0, files.size()).boxed().flatMap(this::runsOf).toList();
      try {
        content = unpack(runs);
      } catch (SortException e) {
        // What looked like the start of a block may not have been one.
        if (e.kind() != SortException.Kind.INPUT || runs.size() == files.size()) {
          throw e;
        }
        content = unpack(files);
      }
    }
    return content;
  }

  private Stream<ArchivePiece> runsOf(int index) {
    ArchivePiece file = files.get(index);
    long bytes = file.to() - file.from();
    long runs =
        Math.max(
            bytes / MAX_PIECE_BYTES + 1,
            Math.min(steps.callers().threads() / files.size(), bytes / MIN_PIECE_BYTES));
    long[] cuts = file.format().cut(packed.get(index), (int) runs);
    return IntStream.range(1, cuts.length)
        .mapToObj(
            i ->
                new ArchivePiece(
                    file.name(),
                    file.format(),
                    file.file(),
                    file.from() + cuts[i - 1],
                    file.from() + cuts[i]));
  }

  private ByteSource unpack(List<ArchivePiece> pieces) {
    Map<Integer, Piece> unpacked = new ConcurrentSkipListMap<>();
    steps.callers().forEach(pieces.size(), i -> unpacked.put(i, new Piece(pieces.get(i))));
    return new JoinedBytes(unpacked.values());
  }

  /** A piece that a worker has decompressed. */
  final class Piece implements ByteSource {
    private final ArchivePiece piece;
    private final String holder;
    private final TaskResult.PieceUnpacked unpacked;

    private Piece(ArchivePiece piece) {
      AcceptedAttempt outcome =
          steps.run().perform(new InputTask.Unpack(piece), piece.file().folder());
      this.piece = piece;
      this.holder = outcome.worker();
      this.unpacked = (TaskResult.PieceUnpacked) outcome.result();
    }

    /** The worker that decompressed it, if that is still there. */
    @Nullable String holder() {
      return steps.hasWorker(holder) ? holder : null;
    }

    /** The worker that should do what reads it. */
    @Nullable String nearest() {
      return owner() != null ? owner() : holder();
    }

    @Override
    public @Nullable String owner() {
      return piece.file().folder();
    }

    Rpc.Place place() {
      return new Rpc.InArchive(piece, holder());
    }

    @Override
    public long length() {
      return unpacked.length();
    }

    @Override
    public void read(long position, byte[] target, int offset, int length) {
      long tailStart = length() - unpacked.tail().length;
      if (position >= tailStart) {
        System.arraycopy(unpacked.tail(), (int) (position - tailStart), target, offset, length);
        return;
      }
      ClusterRun run = steps.run();
      ByteSource sent =
          run.sentBy(
              run.perform(
                  new InputTask.SendUnpacked(piece, position, position + length), nearest()));
      sent.read(0, target, offset, length);
      sent.discard(0, length);
    }
  }
}
