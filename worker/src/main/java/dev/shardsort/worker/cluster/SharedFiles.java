package dev.shardsort.worker.cluster;

import dev.shardsort.SortException;
import dev.shardsort.input.InputFile;
import dev.shardsort.input.Source;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.worker.SharedFile;
import dev.shardsort.worker.security.DataRoots;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The shared files of one job, as a worker finds them. The coordinator could use them, so any
 * failure here is taken for this worker's own, and others may do its part.
 */
final class SharedFiles {
  private final DataRoots roots;
  private final Map<SharedFile, InputFile> opened = new ConcurrentHashMap<>();

  SharedFiles(DataRoots roots) {
    this.roots = roots;
  }

  /** Fails unless this worker sees the file that the coordinator saw. */
  ByteSource open(SharedFile shared) {
    InputFile known = opened.get(shared);
    InputFile file = known != null ? known : find(shared);
    return new ByteSource() {
      @Override
      public long length() {
        return shared.length();
      }

      @Override
      public void read(long position, byte[] target, int offset, int length) {
        try {
          file.read(position, target, offset, length);
        } catch (SortException e) {
          throw ownTrouble(e.getMessage());
        }
      }
    };
  }

  /** The file or folder that the coordinator has made for the output. */
  Path output(String path) {
    Path real = confine(path);
    if (!Files.isWritable(real)) {
      throw ownTrouble(
          "it cannot write in "
              + real.getParent()
              + "; is that mounted there, and open to its user?");
    }
    return real;
  }

  private InputFile find(SharedFile shared) {
    Path path = confine(shared.path());
    InputFile file;
    try {
      file = InputFile.of(new Source.OfPath(shared.path(), path));
    } catch (SortException e) {
      throw ownTrouble(e.getMessage() + "; is that mounted there, and open to its user?");
    }
    if (!file.isOrExtends(shared.length(), shared.modifiedMillis(), shared.fingerprint())) {
      throw ownTrouble(
          file.name() + " changed while it was being sorted, or is not the coordinator's file");
    }
    opened.put(shared, file);
    return file;
  }

  private Path confine(String path) {
    try {
      return roots.confine(path, "that worker");
    } catch (SortException e) {
      throw ownTrouble(e.getMessage());
    }
  }

  private static SortException ownTrouble(String message) {
    return new SortException(SortException.Kind.CLUSTER, message);
  }
}
