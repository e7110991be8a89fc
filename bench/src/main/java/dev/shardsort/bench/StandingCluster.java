package dev.shardsort.bench;

import dev.shardsort.testing.ServerProcesses;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;

/**
 * A coordinator and workers on loopback that stay up, and so warm, between runs.
 *
 * @param nodes their processes, the coordinator first
 * @param clientOptions the options with which a sort reaches them
 */
record StandingCluster(List<Process> nodes, List<String> clientOptions) {
  /** Returns once all workers are ready. They stop when {@code servers} is closed. */
  static StandingCluster start(
      ServerProcesses servers, String shardsort, String credentials, int workers)
      throws IOException {
    servers.start(node(shardsort, credentials, "coordinator", "--port", "0", "--http-port", "0"));
    Matcher addresses = servers.await("--join (\\S+), .* --cluster (\\S+)\n");
    for (int i = 0; i < workers; i++) {
      servers.start(
          node(shardsort, credentials, "worker", "--join", addresses.group(1), "--parallel", "1"));
    }
    servers.await("(?s)( joined .*){" + workers + "}");
    return new StandingCluster(
        servers.processes(),
        List.of("--cluster", addresses.group(2), "--credentials", credentials));
  }

  private static List<String> node(String shardsort, String credentials, String... arguments) {
    List<String> command = new ArrayList<>(List.of(shardsort));
    command.addAll(List.of(arguments));
    command.addAll(List.of("--credentials", credentials, "--data-root", "/"));
    return command;
  }
}
