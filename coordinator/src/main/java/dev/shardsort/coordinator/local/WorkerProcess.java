package dev.shardsort.coordinator.local;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shardsort.support.concurrent.DaemonThreads;
import dev.shardsort.support.text.Printable;
import dev.shardsort.worker.cluster.ChildWorker;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** A worker JVM that one sort has started, and the last thing that it said. */
final class WorkerProcess {
  private static final int MAX_QUOTED_CHARACTERS = 300;

  private final Process process;
  private final CompletableFuture<String> ended = new CompletableFuture<>();
  private volatile String lastLine = "";

  WorkerProcess() throws IOException {
    String flagFile = System.getProperty("shardsort.nodeOptions");
    List<String> command =
        ChildJvm.command(flagFile == null ? List.of() : List.of("@" + flagFile), ChildWorker.class);
    this.process = new ProcessBuilder(command).redirectErrorStream(true).start();
    DaemonThreads.start("worker-log", this::listen);
  }

  Process process() {
    return process;
  }

  /** Completes with what is known of why it ended. */
  CompletableFuture<String> ended() {
    return ended;
  }

  /** Why it is not at work. */
  String trouble() {
    return ended.getNow(
        "it is running but has not joined, so the machine may be overloaded" + quote());
  }

  private void listen() {
    try (BufferedReader log = process.inputReader(UTF_8)) {
      log.lines()
          .filter(line -> !line.isBlank() && !line.startsWith("\t"))
          .forEach(line -> lastLine = line);
    } catch (IOException | UncheckedIOException closed) {
      // What it has said so far stands.
    }
    ended.complete(
        "its process ended with status " + process.onExit().join().exitValue() + quote());
  }

  private String quote() {
    String line = lastLine;
    return line.isEmpty()
        ? ""
        : "; it said: "
            + Printable.of(line.substring(0, Math.min(line.length(), MAX_QUOTED_CHARACTERS)));
  }
}
