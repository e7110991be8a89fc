package dev.shardsort.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * The CPU time of a cluster's node, and the bytes that it has read and written, to files and
 * sockets.
 */
record NodeUsage(double userSeconds, double kernelSeconds, long bytes) {
  /** The unit of /proc, whatever the kernel's own. */
  private static final double TICKS_PER_SECOND = 100;

  /** The place of the user time among the fields that follow a process's name. */
  private static final int USER_FIELD = 11;

  /** What a node has used since it started. It needs Linux. */
  static NodeUsage of(Process node) throws IOException {
    long bytes =
        Files.readAllLines(Path.of("/proc/" + node.pid() + "/io")).stream()
            .filter(line -> line.matches("[rw]char: .*"))
            .mapToLong(line -> Long.parseLong(line.substring(line.indexOf(' ') + 1)))
            .sum();
    String stat = Files.readString(Path.of("/proc/" + node.pid() + "/stat"));
    String[] fields = stat.substring(stat.lastIndexOf(')') + 2).split(" ", -1);
    return new NodeUsage(
        Double.parseDouble(fields[USER_FIELD]) / TICKS_PER_SECOND,
        Double.parseDouble(fields[USER_FIELD + 1]) / TICKS_PER_SECOND,
        bytes);
  }

  double cpuSeconds() {
    return userSeconds + kernelSeconds;
  }

  NodeUsage minus(NodeUsage earlier) {
    return new NodeUsage(
        userSeconds - earlier.userSeconds,
        kernelSeconds - earlier.kernelSeconds,
        bytes - earlier.bytes);
  }
}
