package dev.shardsort.job.report;

import static java.util.Objects.requireNonNull;

import dev.shardsort.SortReport;
import dev.shardsort.input.SharedFile;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Which files a job reads in each worker's own folder. */
final class FolderReads {
  private static final int MAX_PATHS = 100;

  private final Map<String, List<SharedFile>> files = new TreeMap<>();
  private final Map<String, String> workers = new HashMap<>();

  void add(SharedFile file) {
    filesOf(requireNonNull(file.folder())).add(file);
  }

  void joined(String folder, String worker) {
    filesOf(folder);
    workers.put(folder, worker);
  }

  List<SortReport.FolderShare> shares() {
    return files.entrySet().stream()
        .map(
            folder ->
                new SortReport.FolderShare(
                    folder.getKey(),
                    workers.getOrDefault(folder.getKey(), ""),
                    folder.getValue().size(),
                    folder.getValue().stream().mapToLong(SharedFile::length).sum(),
                    folder.getValue().stream().limit(MAX_PATHS).map(SharedFile::path).toList()))
        .toList();
  }

  private List<SharedFile> filesOf(String folder) {
    return files.computeIfAbsent(folder, same -> new ArrayList<>());
  }
}
