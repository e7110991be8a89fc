package dev.shardsort.folders;

import static java.util.Objects.requireNonNull;

import dev.shardsort.SortException;
import dev.shardsort.input.Inputs;
import dev.shardsort.input.SharedFile;
import dev.shardsort.manifest.Manifest;
import dev.shardsort.manifest.Part;
import dev.shardsort.support.text.Json;
import dev.shardsort.support.text.JsonObject;
import dev.shardsort.support.text.Printable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a path stands for, in one worker's folder or in all. */
public record Listing(List<Entry> entries) {
  /**
   * One file, or an output in parts.
   *
   * @param files the file; or the parts that have been found, which in a joined listing are all of
   *     them, in order
   */
  public record Entry(String path, @Nullable Manifest manifest, List<SharedFile> files) {
    /** Whether it is an output whose parts lie on several workers. */
    boolean isSpread() {
      return manifest != null && !manifest.workers().isEmpty();
    }
  }

  /**
   * Joins the workers' listings, which are in the order of their identities. Outputs that are
   * spread over them come first, and then each worker's own files.
   */
  public static Listing join(WorkerPath path, List<Listing> ofWorkers) {
    List<Entry> all = ofWorkers.stream().flatMap(listing -> listing.entries.stream()).toList();
    Map<String, List<Entry>> outputs = new TreeMap<>();
    all.stream()
        .filter(Entry::isSpread)
        .forEach(
            entry -> outputs.computeIfAbsent(entry.path, same -> new ArrayList<>()).add(entry));
    List<Entry> joined = new ArrayList<>();
    outputs.values().forEach(shares -> joined.add(joinOutput(shares)));
    all.stream()
        .filter(entry -> !entry.isSpread())
        .forEach(entry -> joined.add(entry.manifest == null ? entry : joinOutput(List.of(entry))));
    if (joined.isEmpty() || joined.size() > Inputs.MAX_FILES) {
      throw SortException.input(
          "cannot read "
              + Printable.of(path.toString())
              + ": "
              + (joined.isEmpty()
                  ? "no worker has files there; names that start with _ or a dot do not count"
                  : "it has more than " + Inputs.MAX_FILES + " files"));
    }
    return new Listing(joined);
  }

  /** The workers that its manifests say have parts. */
  public Stream<String> namedWorkers() {
    return entries.stream()
        .filter(Entry::isSpread)
        .flatMap(entry -> requireNonNull(entry.manifest).workers().stream())
        .distinct();
  }

  public Map<String, Object> toJson() {
    List<Map<String, Object>> all = new ArrayList<>();
    for (Entry entry : entries) {
      Map<String, Object> json = new LinkedHashMap<>();
      json.put("path", entry.path);
      json.put("files", entry.files.stream().map(Json::membersOf).toList());
      if (entry.manifest != null) {
        json.put("parts", entry.manifest.parts().stream().map(Json::membersOf).toList());
      }
      all.add(json);
    }
    return Map.of("entries", all);
  }

  public static Listing fromJson(JsonObject json) {
    return new Listing(
        json.objects("entries").stream()
            .map(
                entry ->
                    new Entry(
                        entry.text("path"),
                        entry.has("parts")
                            ? new Manifest(
                                entry.objects("parts").stream().map(Listing::partOf).toList())
                            : null,
                        entry.objects("files").stream()
                            .map(
                                file ->
                                    new SharedFile(
                                        file.text("path"),
                                        file.number("length"),
                                        file.text("version"),
                                        file.text("folder")))
                            .toList()))
            .toList());
  }

  private static Part partOf(JsonObject json) {
    String name = json.text("name");
    if (!Manifest.isPartName(name)) {
      throw SortException.cluster("the coordinator lists a part by a wrong name");
    }
    return new Part(
        name,
        json.number("records"),
        json.number("bytes"),
        json.number("headerBytes"),
        json.count("checksum"));
  }

  /** Each worker has the whole manifest, and some of the parts. */
  private static Entry joinOutput(List<Entry> shares) {
    Entry first = shares.get(0);
    Manifest manifest = requireNonNull(first.manifest);
    String output = Printable.of(new WorkerPath(first.path).toString());
    Map<List<String>, SharedFile> found = new LinkedHashMap<>();
    for (Entry share : shares) {
      if (!manifest.equals(share.manifest)) {
        throw SortException.input(
            output
                + " is not the same output on all workers, since one was missing when it was written; write it again");
      }
      share.files.forEach(
          file ->
              found.put(
                  List.of(first.isSpread() ? requireNonNull(file.folder()) : "", file.path()),
                  file));
    }
    List<SharedFile> files = new ArrayList<>();
    for (int i = 0; i < manifest.parts().size(); i++) {
      String worker = first.isSpread() ? manifest.workers().get(i) : "";
      String part = manifest.parts().get(i).name();
      SharedFile file =
          found.remove(
              List.of(
                  worker,
                  new WorkerPath((first.path.isEmpty() ? "" : first.path + "/") + part).path()));
      if (file == null) {
        throw SortException.input(
            output
                + " lacks "
                + Printable.of(part)
                + (worker.isEmpty() ? " on a worker" : ", which belongs on worker " + worker));
      }
      files.add(file);
    }
    if (!found.isEmpty()) {
      throw SortException.input(
          WorkerFile.nameOf(found.values().iterator().next())
              + " is not in "
              + Manifest.FILE_NAME
              + "; remove it, or name the files to read");
    }
    return new Entry(first.path, manifest, files);
  }
}
