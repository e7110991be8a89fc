package dev.shardsort.memory;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ContainerMemoryTest {
  @TempDir Path root;

  /** Semicolons part lines and files. The files are under sys/fs/cgroup. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          0::/                    | memory.max=500                                       | 500
          0::/                    | memory.max=max                                       |
          0::/a/b:c               | a/b:c/memory.max=500; a/memory.max=700               | 500
          0::/a/b/c               | a/b/c/memory.max=max; a/memory.max=700               | 700
          0::/a/b                 | a/b/memory.max=900; memory.max=700; c/memory.max=1   | 700
          0::/pods/x/b            | b/memory.max=500; memory.max=700; pods/memory.max=1  | 500
          0::/../other            | memory.max=500                                       |
          0::/a                   | a/memory.max=                                        |
          4:memory:/docker/x;0::/ | memory/memory.limit_in_bytes=500                     | 500
          4:cpu,memory:/a/b       | memory/a/b/memory.limit_in_bytes=9223372036854771712; memory/a/memory.limit_in_bytes=700 | 700
          4:memory:/              | memory/memory.stat=hierarchical_memory_limit 600     | 600
          4:memory:/              | memory/memory.limit_in_bytes=18446744073709551615    |
          4:cpu:/a;nonsense       | memory/a/memory.limit_in_bytes=500                   |
          """)
  void findsTheLowestLimit(String groups, String files, Long expected) throws IOException {
    write("proc/self/cgroup", groups.replace(';', '\n'));
    for (String file : files.split("; ", -1)) {
      String[] nameAndText = file.split("=", 2);
      write("sys/fs/cgroup/" + nameAndText[0], nameAndText[1]);
    }

    assertThat(ContainerMemory.limitBytes(root.toFile()))
        .isEqualTo(expected == null ? Long.MAX_VALUE : expected);
  }

  @Test
  void otherSystemsHaveNoLimit() {
    assertThat(ContainerMemory.limitBytes(root.toFile())).isEqualTo(Long.MAX_VALUE);
  }

  @ParameterizedTest
  @CsvSource({"250, 250", "900, 900", "950, 750", "6000, 750"})
  void heapThatIsTooLargeForTheLimitIsNotUsedUp(long maxHeapBytes, long usableBytes) {
    assertThat(ContainerMemory.usableHeapBytes(maxHeapBytes, 1000)).isEqualTo(usableBytes);
  }

  private void write(String name, String text) throws IOException {
    Files.createDirectories(root.resolve(name).getParent());
    Files.writeString(root.resolve(name), text + "\n");
  }
}
