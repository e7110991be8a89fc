package dev.shardsort.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * The CPU time of a cluster's node, and the bytes that it has read and written, to files and
 * sockets.
 */
record NodeUsage(double cpuSeconds, long bytes) {
  /** What a node has used since it started. It needs Linux. */
  static NodeUsage of(Process node) throws IOException {
    long bytes =
        Files.readAllLines(Path.of("/proc/" + node.pid() + "/io")).stream()
            .filter(line -> line.matches("[rw]char: .*"))
            .mapToLong(line -> Long.parseLong(line.substring(line.indexOf(' ') + 1)))
            .sum();
    return new NodeUsage(
        (double) node.info().totalCpuDuration().orElseThrow().toMillis() / 1000, bytes);
  }

  NodeUsage minus(NodeUsage earlier) {
    return new NodeUsage(cpuSeconds - earlier.cpuSeconds, bytes - earlier.bytes);
  }
}
