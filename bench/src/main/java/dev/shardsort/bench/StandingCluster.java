package dev.shardsort.bench;

import dev.shardsort.support.bytes.FileIo;
import dev.shardsort.testing.ServerProcesses;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;

/**
 * A coordinator and workers on loopback that stay up, and so warm, between runs.
 *
 * @param nodes their processes, the coordinator first
 * @param clientOptions the options with which a sort reaches them
 * @param folders the workers' own
 */
record StandingCluster(List<Process> nodes, List<String> clientOptions, List<Path> folders) {
  /** Returns once all workers are ready. They stop when {@code servers} is closed. */
  static StandingCluster start(
      ServerProcesses servers, String shardsort, String credentials, List<Path> folders)
      throws IOException {
    servers.start(node(shardsort, credentials, "coordinator", "--port", "0", "--http-port", "0"));
    Matcher addresses = servers.await("--join (\\S+), .* --cluster (\\S+)\n");
    for (Path folder : folders) {
      servers.start(
          node(
              shardsort,
              credentials,
              "worker",
              "--join",
              addresses.group(1),
              "--parallel",
              "1",
              "--local-dir",
              Files.createDirectories(folder).toString()));
    }
    servers.await("(?s)( joined .*){" + folders.size() + "}");
    return new StandingCluster(
        servers.processes(),
        List.of("--cluster", addresses.group(2), "--credentials", credentials),
        folders);
  }

  /** Gives each worker an even share of a file's lines, under a name. */
  void distribute(Path file, String name) throws IOException {
    for (int i = 0; i < folders.size(); i++) {
      ChildProcess.run(
          List.of(
              "sh",
              "-c",
              "split -n \"$0\" \"$1\" >\"$2\"",
              "l/" + (i + 1) + "/" + folders.size(),
              file.toString(),
              folders.get(i).resolve(name).toString()));
    }
  }

  /** Moves the parts of an output on the workers into one file. */
  void collect(String name, Path file) throws IOException {
    Map<Path, Path> byName = new TreeMap<>();
    for (Path folder : folders) {
      try (DirectoryStream<Path> parts = Files.newDirectoryStream(folder.resolve(name), "part-*")) {
        parts.forEach(part -> byName.put(part.getFileName(), part));
      }
    }
    try (OutputStream out = Files.newOutputStream(file)) {
      for (Path part : byName.values()) {
        Files.copy(part, out);
        Files.delete(part);
      }
    }
    for (Path folder : folders) {
      FileIo.removeTree(folder.resolve(name));
    }
  }

  private static List<String> node(String shardsort, String credentials, String... arguments) {
    List<String> command = new ArrayList<>(List.of(shardsort));
    command.addAll(List.of(arguments));
    command.addAll(List.of("--credentials", credentials, "--data-root", "/"));
    return command;
  }
}
