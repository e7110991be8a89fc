package dev.shardsort.job.report;

import static java.util.Objects.requireNonNull;

import dev.shardsort.SortReport;
import dev.shardsort.input.SharedFile;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Which files a job reads in each worker's own folder. */
final class FolderReads {
  private static final int MAX_PATHS = 100;

  private final Map<String, Totals> byFolder = new TreeMap<>();

  private static final class Totals {
    private final List<String> firstPaths = new ArrayList<>();
    private String worker = "";
    private int files;
    private long bytes;
  }

  void add(SharedFile file) {
    Totals totals = totalsOf(requireNonNull(file.folder()));
    totals.files++;
    totals.bytes += file.length();
    if (totals.firstPaths.size() < MAX_PATHS) {
      totals.firstPaths.add(file.path());
    }
  }

  void joined(String folder, String worker) {
    totalsOf(folder).worker = worker;
  }

  List<SortReport.FolderShare> shares() {
    List<SortReport.FolderShare> shares = new ArrayList<>();
    byFolder.forEach(
        (folder, totals) ->
            shares.add(
                new SortReport.FolderShare(
                    folder,
                    totals.worker,
                    totals.files,
                    totals.bytes,
                    List.copyOf(totals.firstPaths))));
    return List.copyOf(shares);
  }

  private Totals totalsOf(String folder) {
    return byFolder.computeIfAbsent(folder, same -> new Totals());
  }
}
