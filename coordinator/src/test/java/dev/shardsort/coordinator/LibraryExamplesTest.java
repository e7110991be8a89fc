package dev.shardsort.coordinator;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shardsort.ShardSort;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Compiles and runs the manual's examples. Those that do not use this module get only the library.
 */
class LibraryExamplesTest {
  private static final String PROGRAM =
      """
      import dev.shardsort.*;
      import java.io.*;
      import java.nio.file.*;
      import java.util.*;
      import java.util.concurrent.*;
      import java.util.concurrent.atomic.*;
      import java.util.stream.*;
      %s
      public class Example {
        public static void run(Path input, Path output) throws Exception {
          %s
        }
      }
      """;

  @TempDir Path directory;

  static List<String> examples() throws IOException {
    String manual = Files.readString(Path.of("../docs/library.md"));
    return Pattern.compile("(?s)```java\n(.*?)```")
        .matcher(manual)
        .results()
        .map(block -> block.group(1))
        .toList();
  }

  @ParameterizedTest
  @MethodSource("examples")
  void runs(String example) throws Exception {
    boolean usesActors = example.contains("SortJobs");
    URL library = ShardSort.class.getProtectionDomain().getCodeSource().getLocation();
    // A line that ends in "// prints X" must have the value X.
    String checked =
        example.replaceAll(
            "System.out.println\\((.*)\\); // prints (.*)",
            "if (!String.valueOf($1).equals(\"$2\")) throw new AssertionError($1);");
    assertThat(checked).contains("AssertionError");
    Path source =
        Files.writeString(
            directory.resolve("Example.java"),
            PROGRAM.formatted(
                usesActors ? "import dev.shardsort.coordinator.SortJobs;" : "", checked));
    String classPath =
        usesActors ? System.getProperty("java.class.path") : Path.of(library.toURI()).toString();
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, "-cp", classPath, source.toString()))
        .isZero();
    Path input = Files.writeString(directory.resolve("in.csv"), "city,amount\nOslo,9\nLima,10\n");

    ClassLoader parent =
        usesActors ? getClass().getClassLoader() : ClassLoader.getPlatformClassLoader();
    try (URLClassLoader loader =
        new URLClassLoader(new URL[] {directory.toUri().toURL(), library}, parent)) {
      loader
          .loadClass("Example")
          .getMethod("run", Path.class, Path.class)
          .invoke(null, input, directory.resolve("out.csv"));
    }
  }
}
