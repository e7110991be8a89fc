package dev.shardsort.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Imitates seven machines on two cores, by holding each node to a quarter of a core. */
final class ScaleScenario {
  private static final List<Integer> WORKERS = List.of(1, 2, 4, 6);
  private static final double CORES_PER_NODE = 0.25;
  private static final int GZIP_FILES = 16;

  /**
   * A standing cluster has compiled its code. A worker sees only its share of each job, so a
   * cluster first runs so many small jobs for each of its workers.
   */
  private static final int WARM_UPS_PER_WORKER = 6;

  private static final int WARM_UP_FRACTION = 5;

  private ScaleScenario() {}

  /** The two ways in which every worker reads and writes for itself. */
  static List<Comparison> prepare(ScenarioSetup setup, long records) throws IOException {
    Path tera = setup.generate("tera", records);
    Path small = setup.generate("tera", records / WARM_UP_FRACTION + 1);
    List<SortProgram> shared = new ArrayList<>();
    List<SortProgram> own = new ArrayList<>();
    for (int workers : WORKERS) {
      StandingCluster cluster = setup.cluster(workers);
      cluster.distribute(tera, "in");
      cluster.distribute(small, "small");
      warmUp(
          cluster,
          setup,
          on(cluster, setup, small, "--shared-storage \"$@\""),
          on(cluster, setup, small, "workers://small --output-dir workers://warm"));
      shared.add(on(cluster, setup, tera, "--shared-storage \"$@\""));
      own.add(
          on(cluster, setup, tera, "workers://in --output-dir workers://sorted")
              .collectedBy(output -> cluster.collect("sorted", output)));
    }
    List<SortProgram> local = List.of(setup.shardsort(tera));
    return List.of(
        new Comparison("tera, shared storage", shared, local, 1, CORES_PER_NODE),
        new Comparison("tera, the workers' own folders", own, local, 1, CORES_PER_NODE));
  }

  /** Where compression is most of the work, and where one link carries all. */
  static List<Comparison> prepareOthers(ScenarioSetup setup, long records) throws IOException {
    Path tera = setup.generate("tera", records);
    Path logs = setup.gzipFiles(setup.generate("logs", records), GZIP_FILES);
    Path small = setup.generate("tera", records / WARM_UP_FRACTION + 1);
    List<SortProgram> archives = new ArrayList<>();
    List<SortProgram> uploaded = new ArrayList<>();
    for (int workers : WORKERS) {
      StandingCluster cluster = setup.cluster(workers);
      archives.add(
          on(
              cluster,
              setup,
              logs,
              "--shared-storage --part-suffix .gz --output-dir \"$2\" \"$3\"/*"));
      warmUp(cluster, setup, on(cluster, setup, small, "\"$@\""));
      uploaded.add(on(cluster, setup, tera, "\"$@\""));
    }
    return List.of(
        new Comparison(
            "tera, uploaded and downloaded",
            uploaded,
            List.of(setup.shardsort(tera)),
            1,
            CORES_PER_NODE),
        new Comparison(
            GZIP_FILES + " gzip files of logs into gzip parts, shared storage",
            archives,
            List.of(setup.pipeline("local", logs, "exec \"$0\" sort -o \"$2\" \"$3\"/*")),
            1,
            CORES_PER_NODE));
  }

  private static void warmUp(StandingCluster cluster, ScenarioSetup setup, SortProgram... programs)
      throws IOException {
    for (int job = 0; job < WARM_UPS_PER_WORKER * cluster.folders().size(); job++) {
      Files.deleteIfExists(setup.outputOf(programs[job % programs.length]));
    }
  }

  private static SortProgram on(
      StandingCluster cluster, ScenarioSetup setup, Path input, String arguments) {
    int workers = cluster.folders().size();
    return setup
        .pipeline(
            workers + (workers == 1 ? " worker" : " workers"),
            input,
            "exec \"$0\" sort '" + String.join("' '", cluster.clientOptions()) + "' " + arguments)
        .on(cluster);
  }
}
