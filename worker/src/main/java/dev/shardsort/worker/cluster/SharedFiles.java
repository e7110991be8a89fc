package dev.shardsort.worker.cluster;

import dev.shardsort.SortException;
import dev.shardsort.input.InputFile;
import dev.shardsort.input.Source;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.worker.SharedFile;
import dev.shardsort.worker.security.DataRoots;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The shared files of one job, as a worker finds them. */
final class SharedFiles {
  private final DataRoots roots;
  private final String worker;
  private final Map<SharedFile, InputFile> opened = new ConcurrentHashMap<>();

  SharedFiles(DataRoots roots, String self) {
    this.roots = roots;
    this.worker = "worker " + self;
  }

  /** What a path names here, if jobs may touch that. */
  Path confine(String path) {
    return roots.confine(path, worker);
  }

  /** Fails unless this worker sees the file that the coordinator saw. */
  ByteSource open(SharedFile shared) {
    return opened.computeIfAbsent(shared, this::find).slice(0, shared.length());
  }

  private InputFile find(SharedFile shared) {
    InputFile file =
        InputFile.of(new Source.OfPath(shared.path() + " on " + worker, confine(shared.path())));
    if (!file.isOrExtends(shared.length(), shared.modifiedMillis(), shared.fingerprint())) {
      throw new SortException(
          SortException.Kind.INPUT,
          file.name() + " changed while it was being sorted, or is not the coordinator's file");
    }
    return file;
  }
}
