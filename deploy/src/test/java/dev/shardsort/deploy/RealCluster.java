package dev.shardsort.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.shardsort.coordinator.http.client.ClusterClient;
import dev.shardsort.support.concurrent.TimeoutClock;
import dev.shardsort.support.text.JsonObject;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A standing cluster of real JVMs on loopback, started through the launcher. */
final class RealCluster implements AutoCloseable {
  static final Duration TIMEOUT = Duration.ofSeconds(90);

  /**
   * The speed of every process's {@link TimeoutClock}. At more than this, a busy machine would make
   * healthy workers look lost.
   */
  static final int CLOCK_SPEED = 2;

  /** These JVMs are short-lived and many, so optimising their code would only slow the test. */
  private static final String JVM_FLAGS =
      "-XX:TieredStopAtLevel=1 -Dshardsort.test.clockSpeed=" + CLOCK_SPEED;

  private final Shell shell;
  private final List<Shell.Running> started = new ArrayList<>();
  private Shell.Running coordinator;
  private String join;
  private String url;
  private ClusterClient client;

  private final String coordinatorEnvironment;
  private final String options;
  private final String jvmFlags;

  RealCluster(Shell shell) throws IOException {
    this(shell, "");
  }

  /** {@code options} are the coordinator's. */
  RealCluster(Shell shell, String options) throws IOException {
    this(shell, "", options);
  }

  /** The same with variables for the coordinator. */
  RealCluster(Shell shell, String environment, String options) throws IOException {
    this(shell, environment, options, "");
  }

  /** The same with more flags for every JVM. */
  RealCluster(Shell shell, String environment, String options, String moreFlags)
      throws IOException {
    this.jvmFlags = JVM_FLAGS + " " + moreFlags;
    this.shell = shell;
    this.coordinatorEnvironment = environment;
    this.options = options;
    startCoordinator("--port 0 --http-port 0");
  }

  /**
   * Waits for something that lasts. It looks seldom, since most looks are requests to a
   * coordinator.
   */
  static void eventually(Callable<Boolean> condition) {
    await()
        .atMost(TIMEOUT)
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(100))
        .until(condition);
  }

  /**
   * Waits until the newest job is in a phase that is wanted. It looks often, since a phase soon
   * passes.
   */
  void awaitPhase(Predicate<String> wanted) {
    await()
        .atMost(TIMEOUT)
        .pollInterval(Duration.ofMillis(20))
        .until(() -> wanted.test(lastJob("phase")));
  }

  Shell.Running coordinator() {
    return coordinator;
  }

  String join() {
    return join;
  }

  String url() {
    return url;
  }

  String dashboardLink() throws IOException {
    Pattern announcement = Pattern.compile("dashboard is at (\\S+)\n");
    eventually(() -> announcement.matcher(coordinator.err()).find());
    return announcement.matcher(coordinator.err()).results().findFirst().orElseThrow().group(1);
  }

  ClusterClient client() {
    return client;
  }

  void restartCoordinator() throws IOException {
    startCoordinator("--port " + join.split(":")[1] + " --http-port " + URI.create(url).getPort());
  }

  /**
   * Writes the file {@code in}, and its sorted lines to {@code expected}. It is large enough to be
   * sorted while it is uploaded.
   */
  void generateInput() throws IOException, InterruptedException {
    shell
        .run("shardsort generate logs --records 110000 -o in && shardsort sort in -o expected")
        .assertPrinted("");
  }

  /** Tells a worker to stop, and waits until the coordinator knows that it is gone. */
  void stop(Shell.Running worker) throws IOException, InterruptedException {
    worker.signal("TERM");
    eventually(() -> !isReady(worker));
  }

  /** Starts workers, and waits until they are ready. */
  List<Shell.Running> addWorkers(int count) throws IOException {
    List<Shell.Running> workers = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      workers.add(start("worker --parallel 1 --data-root . --join " + join));
    }
    eventually(() -> workers.stream().allMatch(this::isReady));
    return workers;
  }

  Shell.Running addWorker(String environment, String workerOptions) throws IOException {
    Shell.Running worker =
        start(environment, "worker --parallel 1 --join " + join + " " + workerOptions);
    eventually(() -> isReady(worker));
    return worker;
  }

  boolean isReady(Shell.Running worker) {
    return client.workers().stream().anyMatch(each -> each.number("pid") == worker.process().pid());
  }

  /** A member of the newest job, or the empty string. */
  String lastJob(String member) {
    List<JsonObject> jobs = client.jobs();
    JsonObject last = jobs.isEmpty() ? new JsonObject(Map.of()) : jobs.get(jobs.size() - 1);
    return last.has(member) ? last.text(member) : "";
  }

  Shell.Running start(String command) throws IOException {
    return start("", command);
  }

  Shell.Running start(String environment, String command) throws IOException {
    return start(environment, "", command);
  }

  /** The wrapper must leave the process its id. */
  Shell.Running startUnder(String wrapper, String command) throws IOException {
    return start("", wrapper, command);
  }

  private Shell.Running start(String environment, String wrapper, String command)
      throws IOException {

    started.add(
        shell.start(
            environment
                + " SHARDSORT_OPTS='"
                + jvmFlags
                + "' exec "
                + wrapper
                + " shardsort "
                + command));
    return started.get(started.size() - 1);
  }

  @Override
  public void close() {
    started.forEach(Shell.Running::close);
  }

  private void startCoordinator(String ports) throws IOException {
    coordinator =
        start(
            coordinatorEnvironment,
            "coordinator --data-root . --worker-timeout 6 " + ports + " " + options);
    Pattern announcement = Pattern.compile("--join (\\S+), .* --cluster (\\S+)\n");
    eventually(() -> announcement.matcher(coordinator.err()).find());
    Matcher announced = announcement.matcher(coordinator.err());
    assertThat(announced.find()).isTrue();
    join = announced.group(1);
    url = announced.group(2);
    client = new ClusterClient(url, shell.directory().resolve(".config/shardsort/credentials"));
  }
}
