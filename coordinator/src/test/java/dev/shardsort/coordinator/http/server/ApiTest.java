package dev.shardsort.coordinator.http.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import akka.actor.typed.ActorSystem;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.Behaviors;
import dev.shardsort.SortReport;
import dev.shardsort.coordinator.http.Keep;
import dev.shardsort.coordinator.http.client.ClusterClient;
import dev.shardsort.coordinator.http.client.RemoteSort;
import dev.shardsort.input.Source;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.output.Destination;
import dev.shardsort.support.Version;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.concurrent.DaemonThreads;
import dev.shardsort.support.progress.Progress;
import dev.shardsort.support.text.Json;
import dev.shardsort.testing.Archives;
import dev.shardsort.testing.Case;
import dev.shardsort.testing.Cases;
import dev.shardsort.testing.FaultyProxy;
import dev.shardsort.testing.SortContract;
import dev.shardsort.worker.cluster.Endpoint;
import dev.shardsort.worker.cluster.WorkerNode;
import dev.shardsort.worker.cluster.WorkerSettings;
import dev.shardsort.worker.security.Credentials;
import dev.shardsort.worker.security.DataRoots;
import dev.shardsort.worker.security.Tls;
import dev.shardsort.worker.wire.Message;
import dev.shardsort.worker.wire.NodeName;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocket;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(120)
class ApiTest {
  @TempDir static Path home;
  private static TestCluster cluster;
  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  @BeforeAll
  static void start() throws IOException {
    cluster =
        new TestCluster(
            home,
            Files.createDirectory(home.resolve("data")),
            new ServerSettings.Admission(2, 4_000_000));
    SortOptions spilling = SortOptions.DEFAULTS.with(Settings.BUFFER_SIZE, "0");
    cluster.addWorkers(
        spilling, spilling.with(Settings.TEMPORARY_DIRECTORY, home.resolve("no disk")));
  }

  @AfterAll
  static void stop() {
    cluster.close();
  }

  @AfterEach
  void emptyTheQueue() {
    cluster.client.jobs().forEach(job -> cluster.client.cancel(job.text("id"), Keep.NEVER));
  }

  @Test
  void plainRequestsSortFile() throws Exception {
    String job =
        "jobs/"
            + Json.read(call("POST", "jobs", "{\"options\": {\"shards\": 2}}").body()).text("id");
    assertThat(call("GET", job + "/output", "").statusCode()).isEqualTo(409);

    assertThat(call("PUT", job + "/inputs/0", "b\na").statusCode()).isEqualTo(200);

    assertThat(Json.read(call("GET", job + "?wait=60", "").body()).text("state")).isEqualTo("done");
    assertThat(call("GET", job + "/output", "").body()).isEqualTo("a\nb\n");
    call("DELETE", job, "");
    assertThat(call("GET", job + "/output", "").statusCode()).isEqualTo(410);
  }

  @Test
  void onlyHealthNeedsNoToken() throws Exception {
    assertThat(send("GET", "/health", "", "").statusCode()).isEqualTo(200);
    for (String token : List.of("", "wrong")) {
      for (String path :
          List.of("/api/v1/jobs", "/api/v1/workers", "/", "/metrics", "/?token=guess")) {
        assertThat(send("GET", path, "", token).statusCode()).isEqualTo(401);
      }
    }
    assertThatThrownBy(() -> new ClusterClient(cluster.server.url(), null).jobs())
        .hasMessageContaining("token");
    assertThatThrownBy(
            () ->
                RemoteSort.detach(
                    new ClusterClient(cluster.server.url(), null),
                    SortOptions.DEFAULTS,
                    List.of(),
                    null,
                    new Cancellation(),
                    new Progress()))
        .hasMessageContaining("token");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "[1 | 400 | expected a JSON object",
        "{\"shards\": 2} | 400 | unknown member",
        "{\"options\": {\"shards\": 0}} | 400 | invalid --shards",
        "{\"options\": {\"key-size\": 1}} | 400 | need --record-size",
        "{\"inputs\": 3} | 400 | expected an array",
        "{\"inputs\": [{\"path\": \"HOME/credentials/token\"}]} | 403 | not under a --data-root",
        "{\"output\": \"HOME/data/../out\"} | 403 | not under a --data-root"
      })
  void badRequestIsRefusedWithItsCause(String body, int status, String message) throws Exception {
    HttpResponse<String> response = call("POST", "jobs", body.replace("HOME", home.toString()));

    assertThat(response.statusCode()).isEqualTo(status);
    assertThat(Json.read(response.body()).text("error")).contains(message);
  }

  @Test
  void fileThatBecomesLinkWhileQueuedIsRefused() throws Exception {
    Path file = home.resolve("data/swapped");
    String job =
        "jobs/"
            + Json.read(
                    call("POST", "jobs", "{\"inputs\": [{}, {\"path\": \"" + file + "\"}]}").body())
                .text("id");
    Files.createSymbolicLink(file, Files.writeString(home.resolve("private"), "outside"));

    call("PUT", job + "/inputs/0", "a");

    assertThat(Json.read(call("GET", job + "?wait=60", "").body()).text("error"))
        .contains("not under a --data-root");
  }

  @Test
  void queueAndUploadsAreLimited() throws Exception {
    Case large = Cases.randomLines(100_000);
    assertThatThrownBy(() -> cluster.sort(large.options(), large.streams(), discarded()))
        .hasMessageContaining("--max-upload");

    assertThat(call("POST", "jobs", "").statusCode()).isEqualTo(201);
    assertThat(call("POST", "jobs", "").statusCode()).isEqualTo(201);
    assertThat(call("POST", "jobs", "").statusCode()).isEqualTo(429);
  }

  @Test
  void oversizeDescriptionIsRefusedBeforeItIsSent() throws IOException {
    try (Socket socket =
        new Socket(Endpoint.LOOPBACK, URI.create(cluster.server.url()).getPort())) {
      String token = Credentials.readToken(cluster.credentials);
      socket
          .getOutputStream()
          .write(
              Case.bytes(
                  "POST /api/v1/jobs HTTP/1.1\r\nAuthorization: Bearer "
                      + token
                      + "\r\nContent-Length: 9999999999\r\n\r\n"));

      assertThat(new String(socket.getInputStream().readNBytes(12), UTF_8))
          .isEqualTo("HTTP/1.1 413");
    }
  }

  @Test
  void jobOfClientThatGoesAwayIsCancelled() throws Exception {
    String id = Json.read(call("POST", "jobs", "{\"leaseSeconds\": 1}").body()).text("id");

    cluster.passTimeUntil(
        () ->
            cluster.client.jobs().stream()
                .anyMatch(
                    job -> job.text("id").equals(id) && job.text("state").equals("cancelled")));
  }

  @Test
  void dashboardsLinkAllowsOnlyWatchingAndCancelling() throws Exception {
    String link = cluster.server.dashboardLink();
    assertThat(link).doesNotContain(Credentials.readToken(cluster.credentials));
    HttpResponse<String> signedIn =
        send("GET", link.substring(cluster.server.url().length()), "", "");
    String cookie = signedIn.headers().firstValue("Set-Cookie").orElseThrow().split(";")[0];
    String job = "/api/v1/jobs/" + Json.read(call("POST", "jobs", "").body()).text("id");

    assertThat(status("GET", "/", "Cookie", cookie)).isEqualTo(200);
    assertThat(status("GET", "/", "Cookie", cookie + "0")).isEqualTo(401);
    assertThat(status("GET", job + "/report", "Cookie", cookie)).isEqualTo(409);
    assertThat(status("POST", "/api/v1/jobs", "Cookie", cookie)).isEqualTo(401);
    assertThat(status("PUT", job + "/inputs/0", "Cookie", cookie)).isEqualTo(401);
    assertThat(status("GET", job + "/output", "Cookie", cookie)).isEqualTo(401);
    assertThat(status("DELETE", job, "Cookie", cookie, "Origin", "http://127.0.0.1:1"))
        .isEqualTo(403);
    assertThat(status("DELETE", job, "Cookie", cookie, "Origin", cluster.server.url()))
        .isEqualTo(200);
  }

  @Test
  void metricsCountWhatWasSorted() throws Exception {
    double records = metric("shardsort_sorted_records_total");
    double done = metric("shardsort_jobs_ended_total{state=\"done\"}");
    Source three = new Source.OfStream("in", new ByteArrayInputStream(Case.bytes("c\nb\na\n")));

    cluster.sort(SortOptions.DEFAULTS, List.of(three), discarded());
    call("POST", "jobs", "");

    assertThat(metric("shardsort_sorted_records_total")).isEqualTo(records + 3);
    assertThat(metric("shardsort_jobs_ended_total{state=\"done\"}")).isEqualTo(done + 1);
    assertThat(metric("shardsort_jobs{state=\"queued\"}")).isEqualTo(1);
    assertThat(metric("shardsort_workers")).isEqualTo(2);
    String worker = cluster.client.workers().get(0).text("name");
    assertThat(metric("shardsort_worker_resident_bytes{worker=\"" + worker + "\"}")).isPositive();
  }

  @Test
  void workerWithoutDiskIsLeftOut() throws Exception {
    Case given = Cases.randomLines(30_000);
    ByteArrayOutputStream output = new ByteArrayOutputStream();

    SortReport report =
        cluster.sort(given.options(), given.streams(), new Destination.OfStream("pipe", output));

    SortContract.assertSame(output.toByteArray(), given.expected());
    assertThat(report.warnings())
        .singleElement()
        .asString()
        .contains("was left out: cannot write", "no disk", "on that worker");
    assertThat(report.workers())
        .filteredOn(worker -> worker.lostMillis() >= 0)
        .singleElement()
        .matches(worker -> worker.shards() == 0);
    assertThat(cluster.client.workers())
        .filteredOn(worker -> worker.text("state").equals("unhealthy"))
        .singleElement()
        .matches(worker -> worker.text("trouble").contains("no disk"));
    assertThat(send("GET", "/metrics", "", Credentials.readToken(cluster.credentials)).body())
        .containsPattern("shardsort_worker_trouble.*no disk.* 1");
  }

  @Test
  void archiveMayNotUnpackToMoreThanAnUpload() {
    Source bomb =
        new Source.OfStream(
            "in.gz", new ByteArrayInputStream(Archives.gzip(Case.lines(2_100_000, i -> "a"))));

    assertThatThrownBy(() -> cluster.sort(SortOptions.DEFAULTS, List.of(bomb), discarded()))
        .hasMessageContaining("in.gz: it unpacks to more than the coordinator's --max-upload");
  }

  @Test
  void detachedJobsWaitToBeFetchedAndTakeNoPlaceInTheQueue() throws Exception {
    List<String> ids = new ArrayList<>();
    for (int i = 0; i < 3; i++) {
      Source input = new Source.OfStream("in", new ByteArrayInputStream(Case.bytes("a\n" + i)));
      ids.add(
          RemoteSort.detach(
              cluster.client,
              SortOptions.DEFAULTS,
              List.of(input),
              null,
              new Cancellation(),
              new Progress()));
      call("GET", "jobs/" + ids.get(i) + "?wait=60", "");
    }
    ByteArrayOutputStream output = new ByteArrayOutputStream();

    RemoteSort.fetch(
        cluster.client,
        ids.get(1),
        SortOptions.DEFAULTS,
        new Destination.OfStream("pipe", output),
        false,
        new Cancellation(),
        new Progress());

    assertThat(output).hasToString("1\na\n");
    assertThat(metric("shardsort_kept_outputs")).isEqualTo(3);
    assertThat(call("GET", "jobs/" + ids.get(0) + "/output?from=2", "").body()).isEqualTo("a\n");
    assertThat(call("GET", "jobs/" + ids.get(0) + "/output?from=5", "").statusCode())
        .isEqualTo(416);
  }

  @Test
  void downloadGoesOnWhereItsConnectionWasCut() throws IOException {
    Case given = Cases.randomLines(50_000);
    String id =
        RemoteSort.detach(
            cluster.client,
            SortOptions.DEFAULTS,
            given.streams(),
            null,
            new Cancellation(),
            new Progress());
    ByteArrayOutputStream output = new ByteArrayOutputStream();
    try (FaultyProxy proxy = new FaultyProxy(URI.create(cluster.server.url()).getPort())) {
      proxy.inflict(FaultyProxy.Fault.CUT, 1_000_000);

      RemoteSort.fetch(
          new ClusterClient("http://127.0.0.1:" + proxy.port(), cluster.credentials),
          id,
          SortOptions.DEFAULTS,
          new Destination.OfStream("pipe", output),
          false,
          new Cancellation(),
          new Progress());

      assertThat(proxy.connections()).isGreaterThan(3);
    }
    SortContract.assertSame(output.toByteArray(), given.expected());
  }

  @Test
  void healthTakesHeadAndTheTokenAnySpellingOfBearer() throws Exception {
    assertThat(send("HEAD", "/health", "", "").statusCode()).isEqualTo(200);
    assertThat(
            status(
                "GET",
                "/api/v1/jobs",
                "Authorization",
                "bEARER " + Credentials.readToken(cluster.credentials)))
        .isEqualTo(200);
  }

  @Test
  void connectionsThatSayNoMoreKeepNobodyOut() throws Exception {
    List<Socket> idle = new ArrayList<>();
    try {
      for (int i = 0; i < 600; i++) {
        idle.add(new Socket(Endpoint.LOOPBACK, URI.create(cluster.server.url()).getPort()));
        idle.get(i).getOutputStream().write('G');
      }

      assertThat(new ClusterClient(cluster.server.url(), cluster.credentials).workers()).hasSize(2);
      FutureTask<Integer> read = new FutureTask<>(idle.get(599).getInputStream()::read);
      DaemonThreads.start("idle", read);
      cluster.passTimeUntil(read::isDone);
      assertThat(read.get()).as("closed in the end").isEqualTo(-1);
    } finally {
      for (Socket socket : idle) {
        socket.close();
      }
    }
  }

  @Test
  void wrongPortOrSchemeIsNamed() {
    String api = cluster.server.url().substring("http://".length());
    Map<String, String> advice =
        Map.of(
            "https://" + api,
            "use http://",
            "http://" + cluster.server.joinAddress(),
            "--http-port",
            "https://" + cluster.server.joinAddress(),
            "--http-port");

    advice.forEach(
        (url, hint) ->
            assertThatThrownBy(() -> new ClusterClient(url, cluster.credentials).jobs())
                .hasMessageContaining(hint));
    assertThatThrownBy(
            () ->
                WorkerNode.run(
                    new WorkerSettings(
                        api, cluster.endpoint(), SortOptions.DEFAULTS, DataRoots.of(List.of())),
                    new Cancellation()))
        .hasMessageContaining("Join its --port");
  }

  @Test
  void nodeOfAnotherVersionIsToldWhy() {
    CompletableFuture<Message.Membership> answer = new CompletableFuture<>();
    Behavior<Message.Membership> listening =
        Behaviors.receiveMessage(
            message -> answer.complete(message) ? Behaviors.same() : Behaviors.stopped());
    ActorSystem<Void> other =
        cluster
            .endpoint()
            .start(
                Behaviors.<Void>setup(
                    context -> {
                      context.spawn(listening, NodeName.MEMBERSHIP);
                      return Behaviors.empty();
                    }),
                "worker");
    try {
      NodeName.membershipActor(other, cluster.server.joinAddress())
          .tell(new Message.JoinRequest(NodeName.of(other.address()), "0.0.1"));

      assertThat(answer.join())
          .isEqualTo(
              new Message.Refused("it runs version 0.0.1, and the cluster " + Version.current()));
    } finally {
      other.terminate();
    }
  }

  @Test
  void nodePortAdmitsNobodyWithoutTheCertificate() throws IOException {
    int port = NodeName.address(cluster.server.joinAddress()).getPort().orElseThrow();
    SSLContext stranger = Tls.trusting(Credentials.readCertificate(cluster.credentials));

    try (SSLSocket socket =
        (SSLSocket) stranger.getSocketFactory().createSocket(Endpoint.LOOPBACK, port)) {
      assertThatThrownBy(socket::startHandshake).isInstanceOf(IOException.class);
    }
  }

  private static double metric(String series) throws Exception {
    String text = send("GET", "/metrics", "", Credentials.readToken(cluster.credentials)).body();
    String line =
        text.lines().filter(each -> each.startsWith(series + " ")).findFirst().orElseThrow();
    return Double.parseDouble(line.substring(series.length()));
  }

  private static int status(String method, String path, String... headers) throws Exception {
    HttpRequest request =
        HttpRequest.newBuilder(URI.create(cluster.server.url() + path))
            .method(method, HttpRequest.BodyPublishers.noBody())
            .headers(headers)
            .build();
    return HTTP.send(request, HttpResponse.BodyHandlers.discarding()).statusCode();
  }

  private static Destination discarded() {
    return new Destination.OfStream("pipe", OutputStream.nullOutputStream());
  }

  private static HttpResponse<String> call(String method, String path, String body)
      throws Exception {
    return send(method, "/api/v1/" + path, body, Credentials.readToken(cluster.credentials));
  }

  private static HttpResponse<String> send(String method, String path, String body, String token)
      throws Exception {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(cluster.server.url() + path))
            .method(method, HttpRequest.BodyPublishers.ofString(body));
    if (!token.isEmpty()) {
      request.header("Authorization", "Bearer " + token);
    }
    return HTTP.send(request.build(), HttpResponse.BodyHandlers.ofString());
  }
}
