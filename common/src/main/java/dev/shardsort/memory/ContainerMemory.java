package dev.shardsort.memory;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;

/**
 * The memory limit of this process's control group. Many JDKs miss it where /proc/cgroups has no
 * row for cpuset, or where it is set on a parent group. The launcher reads it in the same way.
 */
public final class ContainerMemory {
  /** {@link Long#MAX_VALUE} or nearly that if there is no limit. */
  public static final long LIMIT_BYTES = limitBytes(new File("/"));

  /** In version 1, the lowest limit of all parents, including those that a container cannot see. */
  private static final String INHERITED_LIMIT = "hierarchical_memory_limit ";

  private ContainerMemory() {}

  /** The size that the heap can reach without the process being killed. */
  public static long usableHeapBytes() {
    return usableHeapBytes(Runtime.getRuntime().maxMemory(), LIMIT_BYTES);
  }

  /** A heap that leaves the rest of the JVM no room counts as the launcher would have sized it. */
  static long usableHeapBytes(long maxHeapBytes, long limitBytes) {
    return maxHeapBytes > limitBytes / 10 * 9 ? limitBytes / 4 * 3 : maxHeapBytes;
  }

  /** The lowest limit of the group and its parents, by the proc and sys under {@code root}. */
  static long limitBytes(File root) {
    long limit = Long.MAX_VALUE;
    for (String line : lines(new File(root, "proc/self/cgroup"))) {
      String[] fields = line.split(":", 3);
      // A group outside the process's namespace cannot be seen.
      if (fields.length < 3 || (fields[2] + "/").startsWith("/../")) {
        continue;
      }
      if (fields[1].isEmpty()) {
        limit = Math.min(limit, lowest(new File(root, "sys/fs/cgroup"), fields[2], "memory.max"));
      } else if (List.of(fields[1].split(",", -1)).contains("memory")) {
        File mount = new File(root, "sys/fs/cgroup/memory");
        limit = Math.min(limit, lowest(mount, fields[2], "memory.limit_in_bytes"));
        limit =
            Math.min(
                limit, number(new File(find(mount, fields[2]), "memory.stat"), INHERITED_LIMIT));
      }
    }
    return limit;
  }

  private static long lowest(File mount, String path, String fileName) {
    long limit = number(new File(mount, fileName), "");
    for (File group = find(mount, path);
        group != null && !group.equals(mount);
        group = group.getParentFile()) {
      limit = Math.min(limit, number(new File(group, fileName), ""));
    }
    return limit;
  }

  /** A container may have its own group mounted as the top, and then only the path's end exists. */
  private static File find(File mount, String path) {
    for (int slash = 0; slash >= 0 && path.length() > 1; slash = path.indexOf('/', slash + 1)) {
      File group = new File(mount, path.substring(slash));
      if (group.isDirectory()) {
        return group;
      }
    }
    return mount;
  }

  /** The number after a label. Anything else, such as "max", is no limit. */
  private static long number(File file, String label) {
    for (String line : lines(file)) {
      if (line.startsWith(label)) {
        try {
          long bytes = Long.parseLong(line.substring(label.length()));
          return bytes > 0 ? bytes : Long.MAX_VALUE;
        } catch (NumberFormatException noLimit) {
          break;
        }
      }
    }
    return Long.MAX_VALUE;
  }

  private static String[] lines(File file) {
    try (InputStream in = new FileInputStream(file)) {
      return new String(in.readAllBytes(), UTF_8).split("\n", -1);
    } catch (IOException absent) {
      return new String[0];
    }
  }
}
