package dev.shardsort.worker.cluster;

import dev.shardsort.SortException;
import dev.shardsort.folders.LocalFolder;
import dev.shardsort.folders.WorkerFile;
import dev.shardsort.input.SharedFile;
import dev.shardsort.input.StoredFile;
import dev.shardsort.location.FileLocation;
import dev.shardsort.location.Location;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.worker.data.FolderAccess;
import dev.shardsort.worker.security.DataRoots;
import java.nio.file.Files;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The shared files of one job, as a worker finds them. The coordinator could use them, so any
 * failure on shared storage is taken for this worker's own, and others may do its part.
 */
final class SharedFiles {
  private final DataRoots roots;
  private final @Nullable LocalFolder ownFolder;
  private final FolderAccess otherFolders;
  private final Cancellation ended;
  private final AtomicLong fetchedBytes = new AtomicLong();
  private final Map<SharedFile, ByteSource> ownFiles = new ConcurrentHashMap<>();
  private final Map<SharedFile, StoredFile> opened = new ConcurrentHashMap<>();

  SharedFiles(DataRoots roots, @Nullable LocalFolder ownFolder, Peers peers, Cancellation ended) {
    this.roots = roots;
    this.ownFolder = ownFolder;
    this.otherFolders = new FolderAccess(peers.links(), new FolderLocator(peers));
    this.ended = ended;
  }

  /** What it has read from other workers' folders. */
  long fetchedBytes() {
    return fetchedBytes.get();
  }

  /** Fails unless this worker sees the file that the coordinator saw. */
  ByteSource open(SharedFile shared) {
    if (shared.folder() == null) {
      return onSharedStorage(shared);
    }
    return ownFolder != null && ownFolder.id().equals(shared.folder())
        ? ownFiles.computeIfAbsent(shared, ownFolder::open)
        : inOtherFolder(shared);
  }

  private ByteSource inOtherFolder(SharedFile shared) {
    return new WorkerFile(
        shared.path(),
        shared,
        (file, from, to, sink) ->
            otherFolders.read(file, from, to, sink.counted(fetchedBytes::addAndGet), ended));
  }

  private ByteSource onSharedStorage(SharedFile shared) {
    StoredFile known = opened.get(shared);
    StoredFile file =
        known != null ? known : asOwnTrouble(() -> confine(shared.path()).open(shared));
    opened.putIfAbsent(shared, file);
    return new ByteSource() {
      @Override
      public long length() {
        return shared.length();
      }

      @Override
      public boolean isDistant() {
        return file.isDistant();
      }

      @Override
      public void read(long position, byte[] target, int offset, int length) {
        try {
          file.read(position, target, offset, length);
        } catch (SortException e) {
          throw SortException.cluster(e.getMessage());
        }
      }
    };
  }

  /** The file or folder that the coordinator has made for the output. */
  Location output(String path) {
    Location real = confine(path);
    if (real instanceof FileLocation file && !Files.isWritable(file.path())) {
      throw SortException.cluster(
          "it cannot write in "
              + file.path().getParent()
              + "; is that mounted there, and open to its user?");
    }
    return real;
  }

  private Location confine(String path) {
    return asOwnTrouble(() -> roots.confine(path, "that worker"));
  }

  private static <T> T asOwnTrouble(Supplier<T> work) {
    try {
      return work.get();
    } catch (SortException e) {
      throw SortException.cluster(e.getMessage());
    }
  }
}
