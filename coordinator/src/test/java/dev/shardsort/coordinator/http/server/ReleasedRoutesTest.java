package dev.shardsort.coordinator.http.server;

import dev.shardsort.options.SortOptions;
import dev.shardsort.support.text.Json;
import dev.shardsort.testing.Released;
import dev.shardsort.worker.security.Credentials;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Every released route keeps its status, its type and its fields. */
@Timeout(120)
class ReleasedRoutesTest {
  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final List<String> facts = new ArrayList<>();
  private TestCluster cluster;
  private String id = "";

  @BeforeEach
  void start(@TempDir Path home) {
    cluster = new TestCluster(home, home, ServerSettings.Admission.DEFAULT);
    cluster.addWorkers(SortOptions.DEFAULTS);
  }

  @AfterEach
  void stop() {
    cluster.close();
  }

  @Test
  void routesAnswerAsReleased() throws Exception {
    String request =
        "{\"options\": {\"key\": [\"1\"]}, \"inputs\": [{\"name\": \"in\"}], \"leaseSeconds\": 60}";
    id = Json.read(call("POST", "/api/v1/jobs", request)).text("id");
    call("PUT", "/api/v1/jobs/{id}/inputs/0", "b\na\n");
    call("GET", "/api/v1/jobs/{id}?wait=60", "");
    for (String path :
        List.of(
            "/health",
            "/",
            "/?token=wrong",
            "/dashboard.js",
            "/api/v1/workers",
            "/api/v1/jobs",
            "/api/v1/jobs/unknown",
            "/api/v1/jobs/{id}/report",
            "/api/v1/jobs/{id}/output")) {
      call("GET", path, "");
    }
    call("GET", "/metrics", "")
        .lines()
        .filter(line -> !line.startsWith("#"))
        .forEach(line -> facts.add("metric " + line.replaceAll("=\"[0-9.:]+/\\w+\"| \\S+$", "")));
    call("DELETE", "/api/v1/jobs/{id}", "");

    Released.assertKept("routes", facts);
  }

  private String call(String method, String path, String body) throws Exception {
    HttpResponse<String> response =
        http.send(
            HttpRequest.newBuilder(URI.create(cluster.server.url() + path.replace("{id}", id)))
                .method(method, HttpRequest.BodyPublishers.ofString(body))
                .header("Authorization", "Bearer " + Credentials.readToken(cluster.credentials))
                .build(),
            HttpResponse.BodyHandlers.ofString());
    String route = method + " " + path;
    String type = response.headers().firstValue("Content-Type").orElseThrow().split(";")[0];
    facts.add(route + " answers " + response.statusCode() + " " + type);
    // Whether a job has begun to run by the end of its upload is a matter of timing.
    if (type.equals("application/json") && !method.equals("PUT")) {
      facts.addAll(Released.fields(route + " has ", Json.read(response.body()).members()));
    }
    return response.body();
  }
}
