package dev.shardsort.coordinator.http.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.shardsort.coordinator.http.Keep;
import dev.shardsort.coordinator.http.client.RemoteSort;
import dev.shardsort.input.Source;
import dev.shardsort.options.SortOptions;
import dev.shardsort.output.Destination;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.progress.Progress;
import dev.shardsort.testing.Case;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.net.CookieManager;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Every way to cancel, just after the job has ended. */
@Timeout(120)
class LateCancelTest {
  @Test
  void outputStaysUntilItHasBeenFetched(@TempDir Path home) throws Exception {
    try (TestCluster cluster = new TestCluster(home, home, ServerSettings.Admission.DEFAULT)) {
      cluster.addWorkers(SortOptions.DEFAULTS);
      String id =
          RemoteSort.detach(
              cluster.client,
              SortOptions.DEFAULTS,
              input(),
              null,
              new Cancellation(),
              new Progress());
      await()
          .atMost(Duration.ofMinutes(1))
          .until(() -> cluster.client.jobs().get(0).text("state").equals("done"));

      cancelOnDashboard(cluster, id);
      cluster.client.cancel(id, Keep.ALWAYS);
      cluster.client.cancel(id, Keep.RECENT);
      assertThat(fetch(cluster, id)).isEqualTo("a\nb\n");
      await()
          .atMost(Duration.ofMinutes(1))
          .until(() -> !cluster.client.cancel(id, Keep.RECENT).has("outputBytes"));

      interruptDownload(cluster);
      assertThat(fetch(cluster, cluster.client.jobs().get(1).text("id"))).isEqualTo("a\nb\n");
    }
  }

  private static void cancelOnDashboard(TestCluster cluster, String id) throws Exception {
    HttpClient browser = HttpClient.newBuilder().cookieHandler(new CookieManager()).build();
    URI link = URI.create(cluster.server.dashboardLink());
    browser.send(HttpRequest.newBuilder(link).build(), HttpResponse.BodyHandlers.discarding());
    HttpRequest cancel =
        HttpRequest.newBuilder(link.resolve("/api/v1/jobs/" + id)).DELETE().build();
    assertThat(browser.send(cancel, HttpResponse.BodyHandlers.discarding()).statusCode())
        .isEqualTo(200);
  }

  private static void interruptDownload(TestCluster cluster) {
    Cancellation signal = new Cancellation();
    OutputStream interrupted =
        new ByteArrayOutputStream() {
          @Override
          public synchronized void write(byte[] bytes, int offset, int length) {
            signal.cancel();
            signal.check();
          }
        };
    Destination pipe = new Destination.OfStream("pipe", interrupted);
    assertThatThrownBy(
            () ->
                RemoteSort.run(
                    cluster.client, SortOptions.DEFAULTS, input(), pipe, signal, new Progress()))
        .hasMessageContaining("cancelled");
  }

  private static List<Source> input() {
    return List.of(new Source.OfStream("in", new ByteArrayInputStream(Case.bytes("b\na"))));
  }

  private static String fetch(TestCluster cluster, String id) {
    ByteArrayOutputStream output = new ByteArrayOutputStream();
    Destination pipe = new Destination.OfStream("pipe", output);
    RemoteSort.fetch(
        cluster.client, id, SortOptions.DEFAULTS, pipe, false, new Cancellation(), new Progress());
    return output.toString(UTF_8);
  }
}
