package dev.shardsort.bench;

import dev.shardsort.support.concurrent.Cleanup;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * A Linux control group, of either version, that holds one process to a share of a core. Making one
 * needs root.
 */
final class CpuQuota implements AutoCloseable {
  /**
   * The kernel's usual. It hands a quota to the cores in slices of 5 ms, so a much shorter one is
   * partly wasted.
   */
  private static final int PERIOD_MICROS = 100_000;

  private static final Path GROUPS = Path.of("/sys/fs/cgroup");

  private final Path group;
  private final Cleanup cleanup;

  CpuQuota(long pid, double cores) throws IOException {
    boolean first = Files.exists(GROUPS.resolve("cpu/cpu.cfs_quota_us"));
    Path root = first ? GROUPS.resolve("cpu") : GROUPS;
    if (!first) {
      enableCpu(root);
    }
    long quotaMicros = Math.round(cores * PERIOD_MICROS);
    Path home = homeOf(pid, root, first);
    this.group = Files.createDirectory(root.resolve("shardsort-bench-" + pid));
    this.cleanup = Cleanup.of(() -> release(group, home, pid));
    try {
      if (first) {
        set("cpu.cfs_period_us", PERIOD_MICROS);
        set("cpu.cfs_quota_us", quotaMicros);
      } else {
        // In a container the top group has processes of its own, and so can have only such
        // children.
        if (Files.readString(group.resolve("cgroup.type")).contains("invalid")) {
          set("cgroup.type", "threaded");
        }
        set("cpu.max", quotaMicros + " " + PERIOD_MICROS);
      }
      set("cgroup.procs", pid);
    } catch (IOException e) {
      close();
      throw e;
    }
  }

  /** Lets the process go at full speed again. */
  @Override
  public void close() {
    cleanup.close();
  }

  /** In version 2 a group has only the controllers that its parent passes on. */
  private static void enableCpu(Path root) throws IOException {
    Path controllers = root.resolve("cgroup.controllers");
    if (!Files.exists(controllers)
        || !List.of(Files.readString(controllers).strip().split(" ")).contains("cpu")) {
      throw new IOException(root + " has no controller of the CPU");
    }
    Files.writeString(root.resolve("cgroup.subtree_control"), "+cpu");
  }

  /**
   * The group that a process is in now. A container may see only the part of the tree from there
   * on.
   */
  private static Path homeOf(long pid, Path root, boolean first) throws IOException {
    return Files.readAllLines(Path.of("/proc/" + pid + "/cgroup")).stream()
        .map(line -> line.split(":", 3))
        .filter(line -> List.of(line[1].split(",")).contains(first ? "cpu" : ""))
        .map(line -> Path.of(root + line[2]))
        .filter(Files::isDirectory)
        .findFirst()
        .orElse(root);
  }

  private static void release(Path group, Path home, long pid) {
    try {
      if (ProcessHandle.of(pid).isPresent()) {
        Files.writeString(home.resolve("cgroup.procs"), Long.toString(pid));
      }
      Files.deleteIfExists(group);
    } catch (IOException e) {
      System.err.println("bench: cannot remove " + group + ": " + e.getMessage());
    }
  }

  private void set(String file, Object value) throws IOException {
    Files.writeString(group.resolve(file), value.toString());
  }
}
