package dev.shardsort.bench;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A coordinator and workers on loopback that stay up, and so warm, between runs. */
final class StandingCluster implements AutoCloseable {
  private static final int START_POLLS = 600;
  private static final long POLL_MILLIS = 100;

  private final String shardsort;
  private final Path credentials;
  private final Path log;
  private final List<Process> nodes = new CopyOnWriteArrayList<>();

  private List<String> clientOptions = List.of();

  StandingCluster(String shardsort, Path folder) {
    this.shardsort = shardsort;
    this.credentials = folder.resolve("credentials");
    this.log = folder.resolve("log");
    Runtime.getRuntime().addShutdownHook(new Thread(this::close));
  }

  /** Returns once all workers are ready. */
  void start(int workers) throws IOException {
    launch("coordinator", "--port", "0", "--http-port", "0");
    Matcher addresses = awaitLog("--join (\\S+), .* --cluster (\\S+)\n");
    for (int i = 0; i < workers; i++) {
      launch("worker", "--join", addresses.group(1), "--parallel", "1");
    }
    awaitLog("(?s)( joined .*){" + workers + "}");
    clientOptions =
        List.of("--cluster", addresses.group(2), "--credentials", credentials.toString());
  }

  /** With these a sort reaches it. */
  String[] clientOptions() {
    return clientOptions.toArray(String[]::new);
  }

  /** The coordinator is the first. */
  List<Process> nodes() {
    return List.copyOf(nodes);
  }

  @Override
  public void close() {
    nodes.forEach(Process::destroy);
    nodes.forEach(node -> node.onExit().join());
  }

  private void launch(String... arguments) throws IOException {
    List<String> command = new ArrayList<>(List.of(shardsort));
    command.addAll(List.of(arguments));
    command.addAll(List.of("--credentials", credentials.toString(), "--data-root", "/"));
    nodes.add(
        new ProcessBuilder(command)
            .redirectError(ProcessBuilder.Redirect.appendTo(log.toFile()))
            .start());
  }

  private Matcher awaitLog(String pattern) throws IOException {
    try {
      for (int poll = 0; poll < START_POLLS; poll++) {
        Matcher found = Pattern.compile(pattern).matcher(Files.readString(log));
        if (found.find()) {
          return found;
        }
        Thread.sleep(POLL_MILLIS);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted");
    }
    throw new IOException("the cluster did not start:\n" + Files.readString(log));
  }
}
