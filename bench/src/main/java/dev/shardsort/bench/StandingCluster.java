package dev.shardsort.bench;

import dev.shardsort.testing.ServerProcesses;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;

/** A coordinator and workers on loopback that stay up, and so warm, between runs. */
final class StandingCluster implements Closeable {

  private final String shardsort;
  private final Path credentials;
  private final ServerProcesses nodes;

  private List<String> clientOptions = List.of();

  StandingCluster(String shardsort, Path folder) {
    this.shardsort = shardsort;
    this.credentials = folder.resolve("credentials");
    this.nodes = new ServerProcesses(folder.resolve("log"));
  }

  /** Returns once all workers are ready. */
  void start(int workers) throws IOException {
    launch("coordinator", "--port", "0", "--http-port", "0");
    Matcher addresses = nodes.await("--join (\\S+), .* --cluster (\\S+)\n");
    for (int i = 0; i < workers; i++) {
      launch("worker", "--join", addresses.group(1), "--parallel", "1");
    }
    nodes.await("(?s)( joined .*){" + workers + "}");
    clientOptions =
        List.of("--cluster", addresses.group(2), "--credentials", credentials.toString());
  }

  /** The options with which a sort reaches this cluster. */
  String[] clientOptions() {
    return clientOptions.toArray(String[]::new);
  }

  /** The nodes' processes, the coordinator first. */
  List<Process> nodes() {
    return nodes.processes();
  }

  @Override
  public void close() {
    nodes.close();
  }

  private void launch(String... arguments) throws IOException {
    List<String> command = new ArrayList<>(List.of(shardsort));
    command.addAll(List.of(arguments));
    command.addAll(List.of("--credentials", credentials.toString(), "--data-root", "/"));
    nodes.start(command);
  }
}
