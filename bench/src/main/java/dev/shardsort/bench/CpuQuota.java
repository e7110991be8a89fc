package dev.shardsort.bench;

import dev.shardsort.support.concurrent.Cleanup;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A Linux control group that holds one process to a share of a core. Making one needs root. */
final class CpuQuota implements AutoCloseable {
  /** Shorter than the usual 100 ms, so that the process runs slowly but without long pauses. */
  private static final int PERIOD_MICROS = 20_000;

  private static final Path VERSION_1 = Path.of("/sys/fs/cgroup/cpu");
  private static final Path VERSION_2 = Path.of("/sys/fs/cgroup");

  private final Path group;
  private final Cleanup cleanup;

  CpuQuota(long pid, double cores) throws IOException {
    boolean first = Files.exists(VERSION_1.resolve("cpu.cfs_quota_us"));
    long quotaMicros = Math.round(cores * PERIOD_MICROS);
    this.group =
        Files.createDirectory((first ? VERSION_1 : VERSION_2).resolve("shardsort-bench-" + pid));
    this.cleanup = Cleanup.of(() -> release(group, pid));
    try {
      if (first) {
        set("cpu.cfs_period_us", PERIOD_MICROS);
        set("cpu.cfs_quota_us", quotaMicros);
      } else {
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

  private static void release(Path group, long pid) {
    try {
      if (Files.exists(group) && !Files.readString(group.resolve("cgroup.procs")).isBlank()) {
        Files.writeString(group.resolveSibling("cgroup.procs"), Long.toString(pid));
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
