package dev.shardsort.coordinator.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.shardsort.options.SortOptions;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.concurrent.DaemonThreads;
import dev.shardsort.worker.cluster.Endpoint;
import dev.shardsort.worker.cluster.WorkerNode;
import dev.shardsort.worker.cluster.WorkerSettings;
import dev.shardsort.worker.data.DataServer;
import dev.shardsort.worker.security.DataRoots;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(120)
class RejoinTest {
  @Test
  void dataPortIsFreeOnceItsServerIsClosed() throws IOException {
    Endpoint fixed = new Endpoint(Endpoint.LOOPBACK, 0, freePort(), null);
    for (int i = 0; i < 200; i++) {
      try (DataServer server = fixed.serveData(job -> null)) {
        assertThat(server.port()).isEqualTo(fixed.dataPort());
        Thread.yield();
      }
    }
  }

  @Test
  void workerWithFixedPortsRejoins() throws IOException {
    Endpoint fixed = new Endpoint(Endpoint.LOOPBACK, freePort(), freePort(), null);
    Cancellation stop = new Cancellation();
    try (CoordinatorNode node =
        new CoordinatorNode(new Endpoint(Endpoint.LOOPBACK, 0, null), Timeouts.DEFAULT)) {
      WorkerSettings settings =
          new WorkerSettings(node.address(), fixed, SortOptions.DEFAULTS, DataRoots.of(List.of()));
      CompletableFuture<Void> worker =
          CompletableFuture.runAsync(
              () -> WorkerNode.run(settings, stop), task -> DaemonThreads.start("worker", task));
      await().atMost(Duration.ofMinutes(1)).until(() -> !names(node).isEmpty());
      List<String> first = names(node);

      node.processEnded(ProcessHandle.current().pid(), "it was given up");

      await()
          .atMost(Duration.ofMinutes(1))
          .until(() -> worker.isDone() || !first.containsAll(names(node)));
      assertThat(worker).isNotDone();
      assertThat(names(node)).singleElement().asString().contains(":" + fixed.port() + "/");
    } finally {
      stop.cancel();
    }
  }

  private static List<String> names(CoordinatorNode node) {
    return node.workers().stream().map(status -> status.worker().name()).toList();
  }

  private static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }
}
