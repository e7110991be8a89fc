package dev.shardsort.coordinator.http.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.shardsort.coordinator.http.JobRequest;
import dev.shardsort.coordinator.http.Keep;
import dev.shardsort.options.SortOptions;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.text.Json;
import dev.shardsort.support.text.JsonObject;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** The client against a coordinator whose answer to the first submission is lost. */
@Timeout(60)
class SubmissionTest {
  private static final Map<String, String> HEALTH_OF_RELEASE_0_2 = Map.of("status", "ok");

  private final List<String> keys = new CopyOnWriteArrayList<>();
  private final List<String> deletions = new CopyOnWriteArrayList<>();
  private final Cancellation signal = new Cancellation();
  private volatile Map<String, String> health = Map.of("queueId", "first");
  private volatile Runnable meanwhile = () -> {};
  private HttpServer server;
  private ClusterClient client;

  @BeforeEach
  void start() throws IOException {
    server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
    server.createContext("/", this::answer);
    server.start();
    client = new ClusterClient("http://127.0.0.1:" + server.getAddress().getPort(), null);
  }

  @AfterEach
  void stop() {
    server.stop(0);
  }

  @Test
  void requestIsSentAgainWithTheSameKey() {
    assertThat(submit().text("id")).isEqualTo("job");
    submit();

    assertThat(keys).hasSize(3);
    assertThat(keys.get(0)).isEqualTo(keys.get(1)).isNotEqualTo(keys.get(2));
  }

  @Test
  void coordinatorThatKnowsNoKeysGetsTheRequestOnce() {
    health = HEALTH_OF_RELEASE_0_2;

    assertThatThrownBy(this::submit).hasMessageContaining("The job may have started");
    assertThat(keys).hasSize(1);
  }

  @Test
  void coordinatorThatHasLostItsJobsDoesNotGetTheRequest() {
    meanwhile = () -> health = Map.of("queueId", "second");

    assertThatThrownBy(this::submit).hasMessageContaining("The job may have started");
    assertThat(keys).hasSize(1);
  }

  @Test
  void signalCancelsJobWhoseIdNeverCame() {
    meanwhile = signal::cancel;

    assertThatThrownBy(this::submit).hasMessageContaining("cancelled");
    await().until(() -> !deletions.isEmpty());
    assertThat(deletions)
        .containsExactly("/api/v1/jobs/" + JobRequest.jobId(keys.get(0)) + "?keep=always");
  }

  @Test
  void coordinatorThatCannotKeepAnOutputIsNotAskedToDelete() {
    health = HEALTH_OF_RELEASE_0_2;

    assertThat(client.cancel("job", Keep.RECENT).has("report")).isTrue();
    assertThat(deletions).isEmpty();
  }

  private JsonObject submit() {
    return Submission.submit(
        client, new JobRequest(SortOptions.DEFAULTS, List.of(), null, 60, false), signal);
  }

  private void answer(HttpExchange http) throws IOException {
    http.getRequestBody().readAllBytes();
    String target = http.getRequestURI().toString();
    if (http.getRequestMethod().equals("DELETE")) {
      deletions.add(target);
    } else if (http.getRequestMethod().equals("POST")) {
      keys.add(http.getRequestHeaders().getFirst(JobRequest.KEY_HEADER));
      if (keys.size() == 1) {
        meanwhile.run();
        throw new IOException("the server hangs up");
      }
    }
    Object json = target.equals("/health") ? health : Map.of("id", "job", "report", Map.of());
    http.sendResponseHeaders(200, 0);
    http.getResponseBody().write(Json.write(json).getBytes(UTF_8));
    http.close();
  }
}
