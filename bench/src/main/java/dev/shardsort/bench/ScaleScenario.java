package dev.shardsort.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Imitates seven machines on two cores, by holding each node to a quarter of a core. */
final class ScaleScenario {
  private static final List<Integer> WORKERS = List.of(1, 2, 4, 6);
  private static final double CORES_PER_NODE = 0.25;
  private static final int GZIP_FILES = 16;

  /** Only the first comparison needs this many rounds, in which the nodes compile their code. */
  private static final int FIRST_WARM_UPS = 6;

  private ScaleScenario() {}

  static List<Comparison> prepare(ScenarioSetup setup, long records) throws IOException {
    Path tera = setup.generate("tera", records);
    Path logs = setup.gzipFiles(setup.generate("logs", records), GZIP_FILES);
    List<SortProgram> shared = new ArrayList<>();
    List<SortProgram> archives = new ArrayList<>();
    List<SortProgram> uploaded = new ArrayList<>();
    for (int workers : WORKERS) {
      StandingCluster cluster = setup.cluster(workers);
      String name = workers + (workers == 1 ? " worker" : " workers");
      String sort = "exec \"$0\" sort '" + String.join("' '", cluster.clientOptions()) + "' ";
      shared.add(setup.pipeline(name, tera, sort + "--shared-storage \"$@\"").on(cluster));
      archives.add(
          setup
              .pipeline(
                  name,
                  logs,
                  sort + "--shared-storage --part-suffix .gz --output-dir \"$2\" \"$3\"/*")
              .on(cluster));
      uploaded.add(setup.pipeline(name, tera, sort + "\"$@\"").on(cluster));
    }
    List<SortProgram> local = List.of(setup.shardsort(tera));
    return List.of(
        new Comparison("tera, shared storage", shared, local, FIRST_WARM_UPS, CORES_PER_NODE),
        new Comparison(
            GZIP_FILES + " gzip files of logs into gzip parts, shared storage",
            archives,
            List.of(setup.pipeline("local", logs, "exec \"$0\" sort -o \"$2\" \"$3\"/*")),
            1,
            CORES_PER_NODE),
        new Comparison("tera, uploaded and downloaded", uploaded, local, 2, CORES_PER_NODE));
  }
}
