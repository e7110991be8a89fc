package dev.shardsort.folders;

import static java.util.Objects.requireNonNull;

import dev.shardsort.input.DistantSource;
import dev.shardsort.input.PartsSource;
import dev.shardsort.input.SharedFile;
import dev.shardsort.input.Source;
import dev.shardsort.input.StoredFile;
import dev.shardsort.manifest.Manifest;
import dev.shardsort.prefetch.Prefetcher;
import dev.shardsort.support.text.Printable;
import java.io.InputStream;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A path in all workers' folders, as an input.
 *
 * @param files none where only the name is known
 */
public record WorkerSource(WorkerPath path, @Nullable WorkerFiles files) implements Source {
  @Override
  public String name() {
    return Printable.of(path.toString());
  }

  @Override
  public InputStream open() {
    throw path.needsCluster();
  }

  @Override
  public List<Source> expand(Prefetcher prefetcher) {
    WorkerFiles cluster = files;
    if (cluster == null) {
      throw path.needsCluster();
    }
    List<Listing.Entry> entries = cluster.list(path).entries();
    List<StoredFile> plain =
        entries.stream()
            .filter(entry -> entry.manifest() == null)
            .map(entry -> entry.files().get(0))
            .<StoredFile>map(file -> new WorkerFile(WorkerFile.nameOf(file), file, cluster))
            .toList();
    Iterator<Source> next =
        DistantSource.of(plain, file -> file.owner() + ":/" + Printable.of(path.path()), prefetcher)
            .iterator();
    return entries.stream()
        .map(entry -> entry.manifest() == null ? next.next() : parts(entry, cluster, prefetcher))
        .toList();
  }

  /**
   * The parts are named as if one folder held them, since partitions' names are read from there.
   */
  private Source parts(Listing.Entry entry, WorkerFiles cluster, Prefetcher prefetcher) {
    Manifest manifest = requireNonNull(entry.manifest());
    Map<String, StoredFile> byName = new HashMap<>();
    for (int i = 0; i < manifest.parts().size(); i++) {
      SharedFile file = entry.files().get(i);
      byName.put(
          manifest.parts().get(i).name(),
          new WorkerFile(Printable.of(new WorkerPath(file.path()).toString()), file, cluster));
    }
    return PartsSource.ofDistant(
        new WorkerSource(new WorkerPath(entry.path()), null), manifest, byName, prefetcher);
  }
}
