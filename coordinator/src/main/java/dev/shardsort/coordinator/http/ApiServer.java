package dev.shardsort.coordinator.http;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import dev.shardsort.SortException;
import dev.shardsort.coordinator.cluster.CoordinatorNode;
import dev.shardsort.storage.Cancellation;
import dev.shardsort.worker.Pools;
import dev.shardsort.worker.WorkerInfo;
import dev.shardsort.worker.cluster.Endpoint;
import dev.shardsort.worker.cluster.IdleMemory;
import dev.shardsort.worker.security.Credentials;
import dev.shardsort.worker.security.Tls;
import dev.shardsort.worker.wire.NodeName;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A standing coordinator: its cluster node, its queue, and the HTTP server in front of them. */
public final class ApiServer implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(ApiServer.class);

  /** Requests beyond this many at once have their connection closed. */
  private static final int MAX_REQUESTS = 512;

  private static final Pattern JOB_PATH =
      Pattern.compile("/api/v1/jobs/([^/]+)(/output|/inputs/([0-9]{1,9}))?");

  private final ServerSettings settings;
  private final HttpServer server;
  private final CoordinatorNode node;
  private final JobQueue queue;
  private final JobRoutes jobs;
  private final ExecutorService handlers =
      new ThreadPoolExecutor(
          0, MAX_REQUESTS, 10, TimeUnit.SECONDS, new SynchronousQueue<>(), Pools.daemons("http"));

  /** Starts listening for clients and for workers. */
  public ApiServer(ServerSettings settings) {
    this.settings = settings;
    this.server = listen(settings);
    try {
      this.node = new CoordinatorNode(settings.endpoint(), settings.patience());
    } catch (RuntimeException e) {
      server.stop(0);
      throw e;
    }
    this.queue = new JobQueue(node, settings);
    this.jobs = new JobRoutes(queue, settings.admission().maxUploadBytes());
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

  /** What workers give to {@code --join}. */
  public String joinAddress() {
    return node.address();
  }

  /** Serves until {@code stop} is cancelled, which it reports by throwing. */
  public void serve(Cancellation stop) {
    LOG.info("Workers --join {}, and clients use --cluster {}", joinAddress(), url());
    while (!stop.await(node.stopped(), IdleMemory.PERIOD)) {
      queue.sweep();
    }
    throw new SortException(SortException.Kind.CLUSTER, "the coordinator's actor system stopped");
  }

  @Override
  public void close() {
    queue.close();
    server.stop(0);
    handlers.shutdown();
    node.close();
  }

  private static HttpServer listen(ServerSettings settings) {
    // Otherwise headers and body go as two packets, and each small response waits 40 ms.
    System.setProperty("sun.net.httpserver.nodelay", "true");
    Endpoint endpoint = settings.endpoint();
    InetSocketAddress address =
        new InetSocketAddress(Endpoint.resolve(endpoint.host()), settings.httpPort());
    Credentials credentials = endpoint.credentials();
    try {
      if (credentials == null || address.getAddress().isLoopbackAddress()) {
        return HttpServer.create(address, 0);
      }
      HttpsServer secure = HttpsServer.create(address, 0);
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
    Exchange exchange = new Exchange(http);
    try {
      route(exchange);
    } catch (ApiException e) {
      refuse(exchange, e.status(), String.valueOf(e.getMessage()));
    } catch (RuntimeException e) {
      SortException failure = SortException.from(e);
      int status =
          switch (failure.kind()) {
            case USAGE -> 400;
            case CANCELLED -> 409;
            default -> 500;
          };
      refuse(exchange, status, failure.getMessage());
    }
    http.close();
  }

  private static void refuse(Exchange exchange, int status, String message) throws IOException {
    // The body may be unread, so the connection cannot carry another request.
    exchange.http().getResponseHeaders().set("Connection", "close");
    exchange.reply(status, Map.of("error", message));
  }

  private void route(Exchange exchange) throws IOException {
    if (exchange.method().equals("GET") && exchange.path().equals("/health")) {
      exchange.reply(200, Map.of("status", "ok"));
      return;
    }
    authorize(exchange);
    Matcher job = JOB_PATH.matcher(exchange.path());
    boolean ofJob = job.matches();
    String part =
        !ofJob || job.group(2) == null ? "" : job.group(3) == null ? "/output" : "/inputs/{index}";
    switch (exchange.method() + " " + (ofJob ? "/api/v1/jobs/{id}" + part : exchange.path())) {
      case "GET /api/v1/workers" -> exchange.reply(200, Map.of("workers", workers()));
      case "GET /api/v1/jobs" -> jobs.list(exchange);
      case "POST /api/v1/jobs" -> jobs.create(exchange);
      case "GET /api/v1/jobs/{id}" -> jobs.show(exchange, job.group(1));
      case "DELETE /api/v1/jobs/{id}" -> jobs.cancel(exchange, job.group(1));
      case "PUT /api/v1/jobs/{id}/inputs/{index}" ->
          jobs.upload(exchange, job.group(1), Integer.parseInt(job.group(3)));
      case "GET /api/v1/jobs/{id}/output" -> jobs.download(exchange, job.group(1));
      default ->
          throw new ApiException(404, "there is no " + exchange.method() + " " + exchange.path());
    }
  }

  private void authorize(Exchange exchange) {
    String token = settings.token();
    if (token == null) {
      // With no token, nothing else keeps a web page in a user's browser from submitting jobs.
      String own = "http://" + exchange.header("Host").orElse("");
      if (!exchange.header("Origin").orElse(own).equals(own)) {
        throw new ApiException(403, "requests from other sites are refused");
      }
    } else if (!Credentials.sameSecret(
        exchange.header("Authorization").orElse(""), "Bearer " + token)) {
      exchange.http().getResponseHeaders().set("WWW-Authenticate", "Bearer");
      throw new ApiException(
          401, "the token is missing or wrong; use a copy of the coordinator's --credentials");
    }
  }

  private List<Map<String, Object>> workers() {
    List<Map<String, Object>> all = new ArrayList<>();
    for (WorkerInfo worker : node.workers()) {
      Map<String, Object> json = new LinkedHashMap<>();
      json.put("name", worker.name());
      json.put("pid", worker.pid());
      json.put("cores", worker.cores());
      json.put("budgetBytes", worker.memoryBytes());
      all.add(json);
    }
    return all;
  }
}
