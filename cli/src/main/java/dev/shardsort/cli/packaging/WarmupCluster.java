package dev.shardsort.cli.packaging;

import dev.shardsort.SortException;
import dev.shardsort.coordinator.cluster.Timeouts;
import dev.shardsort.coordinator.http.server.ApiServer;
import dev.shardsort.coordinator.http.server.ServerSettings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.concurrent.DaemonThreads;
import dev.shardsort.worker.cluster.Endpoint;
import dev.shardsort.worker.cluster.WorkerNode;
import dev.shardsort.worker.cluster.WorkerSettings;
import dev.shardsort.worker.security.Credentials;
import dev.shardsort.worker.security.DataRoots;
import java.nio.file.Path;
import java.util.List;

/**
 * A coordinator and a worker inside {@link ClassArchiveWarmup}, so that the archive has the classes
 * of a standing cluster and of its clients. They listen on loopback, and end with the process.
 */
final class WarmupCluster {
  private WarmupCluster() {}

  /** Makes new credentials in a folder, and returns the coordinator's URL. */
  static String start(Path credentials) {
    Credentials.create(credentials);
    Endpoint endpoint = new Endpoint(Endpoint.LOOPBACK, 0, Credentials.load(credentials));
    DataRoots none = DataRoots.of(List.of());
    ApiServer server =
        new ApiServer(
            new ServerSettings(
                endpoint,
                0,
                Credentials.readToken(credentials),
                none,
                SortOptions.DEFAULTS,
                Timeouts.DEFAULT,
                ServerSettings.Admission.DEFAULT,
                ServerSettings.Keeping.DEFAULT));
    WorkerSettings worker =
        new WorkerSettings(server.joinAddress(), endpoint, SortOptions.DEFAULTS, none);
    DaemonThreads.start("warmup-worker", () -> work(worker));
    return server.url();
  }

  private static void work(WorkerSettings settings) {
    try {
      WorkerNode.run(settings, new Cancellation());
    } catch (SortException cannotJoin) {
      // A worker's classes are left out.
    }
  }
}
