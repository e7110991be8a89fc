package example;

import dev.shardsort.ShardSort;
import dev.shardsort.SortReport;
import dev.shardsort.coordinator.SortJobs;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;

/** Sorts a table on a standing cluster: {@code URL CREDENTIALS COLUMN INPUT OUTPUT}. */
public final class SortOnCluster {
  private SortOnCluster() {}

  public static void main(String[] arguments) {
    SortReport report =
        SortJobs.sortOnCluster(
            URI.create(arguments[0]),
            Path.of(arguments[1]),
            ShardSort.builder()
                .by(arguments[2])
                .progress((phase, done, total) -> System.err.println(phase + ": " + done)),
            List.of(Path.of(arguments[3])),
            Path.of(arguments[4]));
    System.out.println(report.records() + " records");
  }
}
