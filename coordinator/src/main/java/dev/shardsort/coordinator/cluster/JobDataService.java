package dev.shardsort.coordinator.cluster;

import dev.shardsort.SortException;
import dev.shardsort.input.SharedFile;
import dev.shardsort.input.SplitSource;
import dev.shardsort.input.StoredFile;
import dev.shardsort.output.Output;
import dev.shardsort.storage.PageStore;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.bytes.Extent;
import dev.shardsort.worker.data.DataService;
import dev.shardsort.worker.wire.Rpc;
import java.util.Optional;

/** What workers read, write and ask at the coordinator during one job. */
record JobDataService(SplitSource input, Output output, AttemptOutputs received)
    implements DataService {

  /** What workers can call a file, if its name can be sent. */
  static Optional<SharedFile> share(ByteSource place) {
    return place instanceof StoredFile file ? file.share() : Optional.empty();
  }

  @Override
  public ByteSource content(Rpc.Content content) {
    ByteSource bytes =
        content instanceof Rpc.Preamble
            ? ByteSource.of(output.preamble())
            : input.sharedBytes().orElseThrow();
    return new ByteSource() {
      @Override
      public long length() {
        return bytes.length();
      }

      @Override
      public void read(long position, byte[] target, int offset, int length) {
        onOwnDisk(() -> bytes.read(position, target, offset, length));
      }
    };
  }

  @Override
  public void keep(long attempt, long position, byte[] bytes, int offset, int length) {
    onOwnDisk(() -> received.of(attempt).write(position, bytes, offset, length));
  }

  @Override
  public Object answer(Rpc call) {
    if (call instanceof Rpc.AskOutput asked) {
      return output.answer(asked.call());
    }
    Extent extent = input.sharedBytes().orElseThrow().extentAt(((Rpc.LocateInput) call).position());
    Rpc.Place place =
        extent.place() instanceof RemoteArchive.Piece piece
            ? piece.place()
            : share(extent.place())
                .<Rpc.Place>map(Rpc.InFile::new)
                .orElseGet(Rpc.AtCoordinator::new);
    return new Rpc.InputPart(extent.start(), extent.length(), place, extent.offset());
  }

  /** Trouble with this node's disk must not be taken for the calling worker's. */
  private static void onOwnDisk(Runnable work) {
    try {
      work.run();
    } catch (SortException e) {
      throw e.kind() == SortException.Kind.STORAGE
          ? new SortException(
              SortException.Kind.OUTPUT, PageStore.onNode("the coordinator", e.getMessage()), e)
          : e;
    }
  }
}
