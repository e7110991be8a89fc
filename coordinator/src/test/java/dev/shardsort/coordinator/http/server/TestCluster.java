package dev.shardsort.coordinator.http.server;

import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.shardsort.SortReport;
import dev.shardsort.coordinator.cluster.Timeouts;
import dev.shardsort.coordinator.http.client.ClusterClient;
import dev.shardsort.coordinator.http.client.RemoteFolders;
import dev.shardsort.coordinator.http.client.RemoteSort;
import dev.shardsort.folders.WorkerPath;
import dev.shardsort.input.Source;
import dev.shardsort.location.FileLocation;
import dev.shardsort.location.Location;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.output.Destination;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.concurrent.TimeoutClock;
import dev.shardsort.support.progress.Progress;
import dev.shardsort.testing.LocalS3;
import dev.shardsort.worker.cluster.Endpoint;
import dev.shardsort.worker.cluster.WorkerNode;
import dev.shardsort.worker.cluster.WorkerSettings;
import dev.shardsort.worker.security.Credentials;
import dev.shardsort.worker.security.DataRoots;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Stream;

/** A standing cluster whose nodes are actor systems of this JVM, speaking TLS over loopback. */
final class TestCluster implements AutoCloseable {
  final Path credentials;
  final ApiServer server;
  final ClusterClient client;

  /** The coordinator's alone, so moving it ends leases and requests, and troubles no worker. */
  private final TimeoutClock clock = new TimeoutClock(1);

  private final Cancellation stop = new Cancellation();
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final DataRoots roots;

  TestCluster(Path home, Path dataRoot, ServerSettings.Admission admission) {
    credentials = home.resolve("credentials");
    Credentials.create(credentials);
    roots =
        DataRoots.of(List.of(new FileLocation(dataRoot), Location.of("s3://" + LocalS3.BUCKET)));
    server =
        new ApiServer(
            new ServerSettings(
                endpoint(),
                0,
                Credentials.readToken(credentials),
                roots,
                SortOptions.DEFAULTS,
                new Timeouts(
                    Timeouts.DEFAULT.silenceSeconds(), Timeouts.DEFAULT.noWorkerSeconds(), clock),
                admission,
                ServerSettings.Keeping.DEFAULT));
    client = new ClusterClient(server.url(), credentials);
    threads.execute(
        () -> assertThatThrownBy(() -> server.serve(stop)).hasMessageContaining("cancelled"));
  }

  /** Two workers, one of which spills everything, that may use any temporary file. */
  static TestCluster ofUnequalWorkers(Path home) {
    TestCluster cluster =
        new TestCluster(
            home, Path.of(System.getProperty("java.io.tmpdir")), ServerSettings.Admission.DEFAULT);
    cluster.addWorkers(
        SortOptions.DEFAULTS.with(Settings.PARALLEL, 2),
        SortOptions.DEFAULTS.with(Settings.PARALLEL, 1).with(Settings.BUFFER_SIZE, "0"));
    return cluster;
  }

  /** Starts a worker for each set of limits, and waits until they are ready. */
  void addWorkers(SortOptions... limits) {
    int expected = client.workers().size() + limits.length;
    for (SortOptions each : limits) {
      threads.execute(
          () ->
              WorkerNode.run(
                  new WorkerSettings(server.joinAddress(), endpoint(), each, roots), stop));
    }
    await().atMost(Duration.ofMinutes(1)).until(() -> client.workers().size() == expected);
  }

  /**
   * Starts a worker that has a folder, and waits until it is ready. Running the result stops it.
   */
  Runnable addWorker(SortOptions limits, Path folder) {
    int before = client.workers().size();
    Cancellation own = stop.child();
    CompletableFuture<Void> running =
        CompletableFuture.runAsync(() -> runWorker(limits, folder, own), threads);
    await().atMost(Duration.ofMinutes(1)).until(() -> client.workers().size() > before);
    return () -> {
      own.cancel();
      running.join();
      await()
          .atMost(Duration.ofMinutes(1))
          .until(
              () ->
                  client.workers().stream()
                      .noneMatch(
                          worker ->
                              worker.has("folder")
                                  && worker
                                      .text("folder")
                                      .equals(folder.getFileName().toString())));
    };
  }

  void runWorker(SortOptions limits, Path folder, Cancellation end) {
    WorkerNode.run(
        new WorkerSettings(
            server.joinAddress(),
            endpoint(),
            limits,
            roots,
            WorkerSettings.TASK_TIMEOUT_SECONDS,
            folder),
        end);
  }

  /** Makes a worker's folder, whose identity is its name. */
  static Path newFolder(Path folder) throws IOException {
    Files.writeString(
        Files.createDirectories(folder.resolve(".shardsort")).resolve("identity.json"),
        "{\"formatVersion\": 1, \"id\": \"" + folder.getFileName() + "\"}");
    return folder;
  }

  /** Sorts between names as a user types them. */
  SortReport sort(SortOptions options, String output, String... inputs) {
    return sort(
        options,
        Stream.of(inputs).map(name -> Location.of(name).source(name)).toList(),
        Location.of(output).destination());
  }

  /** What an output on the workers holds, as one file. */
  byte[] fetch(String name) {
    ByteArrayOutputStream joined = new ByteArrayOutputStream();
    new RemoteFolders(client, Optional.empty())
        .fetch(
            WorkerPath.parse(name),
            new Destination.OfStream("pipe", joined),
            false,
            SortOptions.DEFAULTS,
            new Cancellation(),
            new Progress());
    return joined.toByteArray();
  }

  /** Moves the coordinator's clock, second by second, until the condition holds. */
  void passTimeUntil(Callable<Boolean> condition) {
    await()
        .atMost(Duration.ofMinutes(1))
        .pollInterval(Duration.ofMillis(20))
        .until(
            () -> {
              clock.advance(Duration.ofSeconds(1));
              return condition.call();
            });
  }

  SortReport sort(SortOptions options, List<Source> sources, Destination output) {
    return RemoteSort.run(client, options, sources, output, new Cancellation(), new Progress());
  }

  Endpoint endpoint() {
    return new Endpoint(Endpoint.LOOPBACK, 0, Credentials.load(credentials));
  }

  @Override
  public void close() {
    stop.cancel();
    server.close();
    threads.shutdown();
  }
}
