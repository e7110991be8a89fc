package dev.shardsort.coordinator.http.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import dev.shardsort.SortException;
import dev.shardsort.coordinator.cluster.CoordinatorNode;
import dev.shardsort.coordinator.cluster.KnownFolders;
import dev.shardsort.coordinator.cluster.KnownWorkers;
import dev.shardsort.coordinator.cluster.WorkerStatus;
import dev.shardsort.coordinator.page.DashboardPage;
import dev.shardsort.coordinator.page.ErrorPage;
import dev.shardsort.coordinator.state.JobFolder;
import dev.shardsort.coordinator.state.StateDirectory;
import dev.shardsort.storage.PageStore;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.concurrent.TimeoutClock;
import dev.shardsort.worker.cluster.Endpoint;
import dev.shardsort.worker.cluster.IdleHeapShrinker;
import dev.shardsort.worker.security.Credentials;
import dev.shardsort.worker.security.Tls;
import dev.shardsort.worker.wire.NodeName;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A standing coordinator: its cluster node, its queue, and the HTTP server in front of them. */
public final class ApiServer implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(ApiServer.class);

  private static final int BACKLOG = 1024;

  private static final Pattern JOB_PATH =
      Pattern.compile("/api/v1/jobs/([^/]+)(/output|/report|/inputs/([0-9]{1,9}))?");

  private static final Pattern FOLDER_PATH = Pattern.compile("/api/v1/folders/([^/]+)(/file)?");

  /** The routes that the dashboard uses. */
  private static final Set<String> WATCHING =
      Set.of(
          "GET /",
          "GET /dashboard.js",
          "GET /api/v1/workers",
          "GET /api/v1/jobs",
          "GET /api/v1/jobs/{id}/report",
          "DELETE /api/v1/jobs/{id}",
          "DELETE /api/v1/jobs/{id}/output");

  private final TimeoutClock clock;
  private final HttpServer server;
  private final CoordinatorNode node;
  private final JobQueue queue;
  private final JobRoutes jobs;
  private final FolderRoutes folders;
  private final AccessControl accessControl;
  private final RequestThreads handlers = new RequestThreads();
  private final @Nullable StateDirectory state;

  /** While this stays the same, a client may send a job again with the same key. */
  private final UUID queueId;

  /** Starts listening for clients and for workers. */
  public ApiServer(ServerSettings settings) {
    this.clock = settings.timeouts().clock();
    Path stateDirectory = settings.keeping().stateDirectory();
    this.state = stateDirectory == null ? null : new StateDirectory(stateDirectory, () -> {});
    this.queueId =
        stateDirectory == null
            ? UUID.randomUUID()
            : UUID.nameUUIDFromBytes(stateDirectory.toAbsolutePath().toString().getBytes(UTF_8));
    KnownFolders known = state == null ? new KnownFolders() : foldersIn(state.knownWorkers());
    this.server = listen(settings);
    try {
      this.node = new CoordinatorNode(settings.endpoint(), settings.timeouts(), known);
    } catch (RuntimeException e) {
      server.stop(0);
      throw e;
    }
    this.queue = new JobQueue(node, settings, state);
    this.jobs = new JobRoutes(queue, settings.admission().maxUploadBytes(), handlers);
    this.folders = new FolderRoutes(node, handlers);
    this.accessControl =
        new AccessControl(
            settings.token(), server.getAddress().getPort(), server instanceof HttpsServer);
    server.createContext("/", this::handle);
    server.setExecutor(handlers);
    server.start();
  }

  /** What clients give to {@code --cluster}. */
  public String url() {
    String host = NodeName.address(node.address()).getHost().orElseThrow();
    return (server instanceof HttpsServer ? "https://" : "http://")
        + host
        + ":"
        + server.getAddress().getPort();
  }

  /** The address that signs a browser in to the dashboard. */
  public String dashboardLink() {
    return url() + accessControl.signInPath();
  }

  /** What workers give to {@code --join}. */
  public String joinAddress() {
    return node.address();
  }

  /** Serves until {@code stop} is cancelled, which it reports by throwing. */
  public void serve(Cancellation stop) {
    LOG.info("Workers --join {}, and clients use --cluster {}", joinAddress(), url());
    LOG.info("The dashboard is at {}", dashboardLink());
    while (!clock.await(node.stopped(), IdleHeapShrinker.PERIOD, stop)) {
      queue.sweep(Instant.now());
      handlers.sweep();
    }
    throw SortException.cluster("the coordinator's actor system stopped");
  }

  @Override
  public void close() {
    if (state != null) {
      // Clients must not learn that this process ends their jobs, since the next takes them up.
      state.handOver();
      server.stop(0);
    }
    queue.close();
    server.stop(0);
    handlers.close();
    node.close();
    if (state != null) {
      state.close();
    }
  }

  /** Starting without them would pass over their data. */
  private static KnownFolders foldersIn(JobFolder record) {
    try {
      return new KnownFolders(record.load(), record::save);
    } catch (SortException e) {
      record.state().close();
      throw SortException.usage(
          e.getMessage()
              + "\nIt lists the workers that have folders. Remove "
              + record.path()
              + ", and run no job until all of them have joined.");
    }
  }

  private static HttpServer listen(ServerSettings settings) {
    // Otherwise headers and body go as two packets, and each small response waits 40 ms.
    System.setProperty("sun.net.httpserver.nodelay", "true");
    Endpoint endpoint = settings.endpoint();
    InetSocketAddress address =
        new InetSocketAddress(Endpoint.resolve(endpoint.host()), settings.httpPort());
    Credentials credentials = endpoint.credentials();
    try {
      // Tests, which listen only on loopback, can ask for HTTPS there.
      if (credentials == null
          || (address.getAddress().isLoopbackAddress()
              && !Boolean.getBoolean("shardsort.test.https"))) {
        return HttpServer.create(address, BACKLOG);
      }
      HttpsServer secure = HttpsServer.create(address, BACKLOG);
      secure.setHttpsConfigurator(new HttpsConfigurator(Tls.context(credentials)));
      return secure;
    } catch (IOException e) {
      throw SortException.io(
          SortException.Kind.USAGE,
          "cannot listen on " + endpoint.host() + ":" + settings.httpPort(),
          e);
    }
  }

  /** What escapes from here makes the server drop the connection, which a client sees as a cut. */
  private void handle(HttpExchange http) throws IOException {
    HttpCall call = new HttpCall(http);
    try {
      route(call);
    } catch (ApiException e) {
      refuse(call, e.status(), String.valueOf(e.getMessage()));
    } catch (RuntimeException | Error e) {
      SortException failure = SortException.from(e);
      int status =
          switch (failure.kind()) {
            case USAGE -> 400;
            case CANCELLED -> 409;
            default -> 500;
          };
      refuse(call, status, PageStore.onNode("the coordinator", failure.getMessage()));
    }
    http.close();
  }

  private static void refuse(HttpCall call, int status, String message) throws IOException {
    // The body may be unread, so the connection cannot carry another request.
    call.setHeader("Connection", "close");
    boolean isPage =
        call.method().equals("GET") && (call.path().equals("/") || call.path().endsWith("/report"));
    if (isPage
        && call.header("Authorization").isEmpty()
        && call.header("Accept").orElse("").contains("text/html")) {
      call.replyPage(
          status, status == 401 ? ErrorPage.signIn() : ErrorPage.of("Not available", message));
    } else {
      call.reply(status, Map.of("error", message));
    }
  }

  private void route(HttpCall call) throws IOException {
    Matcher job = JOB_PATH.matcher(call.path());
    Matcher folder = FOLDER_PATH.matcher(call.path());
    String path =
        folder.matches()
            ? "/api/v1/folders/{id}" + Objects.requireNonNullElse(folder.group(2), "")
            : call.path();
    String route = call.method() + " " + (job.matches() ? jobRoute(job) : path);
    if (route.equals("GET /health") || route.equals("HEAD /health")) {
      call.reply(
          200,
          Map.of(
              "status",
              "ok",
              "queueId",
              queueId.toString(),
              "stored",
              state != null,
              "streams",
              true));
      return;
    }
    Optional<String> secret = call.parameter("token");
    if (route.equals("GET /") && secret.isPresent()) {
      accessControl.signIn(call, secret.get());
      return;
    }
    AccessControl.Right right =
        accessControl.check(
            call, WATCHING.contains(route) ? AccessControl.Right.WATCH : AccessControl.Right.ALL);
    handlers.admit();
    switch (route) {
      case "GET /" -> call.replyPage(200, DashboardPage.html());
      case "GET /dashboard.js" ->
          call.reply(200, "text/javascript; charset=utf-8", DashboardPage.script());
      case "GET /metrics" -> queue.metrics().serve(call);
      case "GET /api/v1/workers" ->
          call.reply(
              200,
              Map.of(
                  "workers",
                  node.workers().stream().map(WorkerStatus::toMap).toList(),
                  "lost",
                  node.knownWorkers().losses().stream().map(KnownWorkers.Loss::toMap).toList(),
                  "away",
                  node.knownFolders().away()));
      case "GET /api/v1/folders" -> folders.list(call);
      case "POST /api/v1/folders" -> folders.generate(call);
      case "GET /api/v1/folders/{id}/file" -> folders.read(call, folder.group(1));
      case "DELETE /api/v1/folders/{id}" -> folders.retire(call, folder.group(1));
      case "GET /api/v1/jobs" -> jobs.list(call);
      case "POST /api/v1/jobs" -> jobs.create(call);
      case "GET /api/v1/jobs/{id}" -> jobs.show(call, job.group(1));
      case "DELETE /api/v1/jobs/{id}" -> jobs.cancel(call, job.group(1), right);
      case "PUT /api/v1/jobs/{id}/inputs/{index}" ->
          jobs.upload(call, job.group(1), Integer.parseInt(job.group(3)));
      case "GET /api/v1/jobs/{id}/output" -> jobs.download(call, job.group(1));
      case "DELETE /api/v1/jobs/{id}/output" -> jobs.dropOutput(call, job.group(1));
      case "GET /api/v1/jobs/{id}/report" -> jobs.report(call, job.group(1));
      default -> throw new ApiException(404, "there is no " + call.method() + " " + call.path());
    }
  }

  private static String jobRoute(Matcher job) {
    return "/api/v1/jobs/{id}"
        + (job.group(3) != null ? "/inputs/{index}" : Objects.requireNonNullElse(job.group(2), ""));
  }
}
