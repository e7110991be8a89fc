package dev.shardsort.coordinator;

import dev.shardsort.SortBuilder;
import dev.shardsort.SortException;
import dev.shardsort.SortReport;
import dev.shardsort.coordinator.http.client.ClusterClient;
import dev.shardsort.coordinator.http.client.RemoteSort;
import dev.shardsort.coordinator.local.LocalSort;
import dev.shardsort.input.Source;
import dev.shardsort.output.Destination;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Sorts files on all cores, or on a cluster, with the options of a {@link SortBuilder}. Both
 * methods block, and an interrupt cancels them. The output appears whole or not at all.
 */
public final class SortJobs {
  private SortJobs() {}

  /**
   * Sorts on this machine, in the mode that the option {@code mode} names: by default on a worker
   * actor per core if the input is large enough for that to pay.
   *
   * @param options how to sort
   * @param inputs the files to sort together
   * @param output the file to write, which may be an input
   * @return what the sort did
   * @throws SortException if the sort fails or is interrupted
   */
  public static SortReport sort(SortBuilder options, List<Path> inputs, Path output) {
    return options
        .call()
        .watch(
            (cancellation, progress) ->
                LocalSort.sort(
                    options.call().options(),
                    Source.ofPaths(inputs),
                    new Destination.OfPath(output),
                    cancellation,
                    progress));
  }

  /**
   * Sorts on a standing cluster.
   *
   * @param cluster the coordinator's API, such as {@code https://10.0.0.1:7700}
   * @param credentials the directory with the cluster's certificate and token; null if it is
   *     insecure
   * @param options how to sort
   * @param inputs the files to sort together
   * @param output the file to write, which may be an input
   * @return what the sort did
   * @throws SortException if the sort fails or is interrupted
   */
  public static SortReport sortOnCluster(
      URI cluster,
      @Nullable Path credentials,
      SortBuilder options,
      List<Path> inputs,
      Path output) {
    ClusterClient client = new ClusterClient(cluster.toString(), credentials);
    return options
        .call()
        .watch(
            (cancellation, progress) ->
                RemoteSort.run(
                    client,
                    options.call().options(),
                    Source.ofPaths(inputs),
                    new Destination.OfPath(output),
                    cancellation,
                    progress));
  }
}
