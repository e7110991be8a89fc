package dev.shardsort;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.shardsort.testing.PartFiles;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The builder's options for files, also with none of the optional libraries. */
class FileOptionsTest {
  @TempDir Path directory;
  private List<Path> input;
  private Path output;

  @BeforeEach
  void writeInput() throws IOException {
    input =
        List.of(Files.writeString(directory.resolve("in.csv"), "k,n\na,1\nb,2\na,3\na,3\na,2\n"));
    output = directory.resolve("out");
  }

  @Test
  void typedMethodsAreTheOptions() {
    ShardSort.builder()
        .per("k")
        .by("n:num")
        .unique()
        .reverse()
        .limit(2)
        .memory(1 << 20)
        .temporaryDirectory(directory)
        .sortFiles(input, output);

    assertThat(output).hasContent("k,n\nb,2\na,3\na,2\n");
  }

  @Test
  void sortsIntoFolder() throws IOException {
    ShardSort.builder().by("n").limit(1).sortIntoFolder(input, output);

    assertThat(PartFiles.joined(output)).asString().isEqualTo("k,n\na,1\n");
  }

  @Test
  void listenerIsToldOfTheStartAndTheEnd() {
    List<String> told = new CopyOnWriteArrayList<>();

    ShardSort.builder()
        .progress((phase, done, total) -> told.add(phase + " " + (total > 0 && done == total)))
        .sortFiles(input, output);

    assertThat(told).startsWith("start false").last().asString().startsWith("merge");
  }

  @Test
  void cancelledSortLeavesNoOutput() {
    assertThatThrownBy(() -> ShardSort.builder().cancelWhen(() -> true).sortFiles(input, output))
        .hasFieldOrPropertyWithValue("kind", SortException.Kind.CANCELLED);

    assertThat(directory.toFile().list()).containsExactly("in.csv");
  }

  @Test
  void failureOfListenerEndsTheWork() {
    RuntimeException own = new IllegalStateException();
    Thread caller = Thread.currentThread();
    SortBuilder builder =
        ShardSort.builder()
            .progress(
                (phase, done, total) -> {
                  if (Thread.currentThread() != caller) {
                    throw own;
                  }
                });

    assertThatThrownBy(
            () ->
                builder
                    .call()
                    .watch(
                        (cancellation, progress) -> cancellation.await(new CompletableFuture<>())))
        .isSameAs(own);
  }

  @ParameterizedTest
  @CsvSource({
    "part-size, 1M, out, jackson-jr-objects",
    "parts, 2, out, jackson-jr-objects",
    "locale, sv, out, icu4j",
    "record-start, a, out, re2j",
    "stable, true, out.zst, zstd-jni",
    "stable, true, out.xz, org.tukaani:xz",
    "stable, true, out.bz2, commons-compress",
    "stable, true, out.lz4, lz4-java",
    "stable, true, s3://test/out, awssdk",
    "format, parquet, out, parquet-format-structures",
    "kryo, '', out, com.esotericsoftware:kryo"
  })
  void missingLibraryIsNamed(String option, String value, String name, String library)
      throws Exception {
    String from = option.equals("format") ? "../examples/trips.parquet" : input.get(0).toString();
    String to = name.startsWith("s3:") ? name : directory.resolve(name).toString();

    assertThatThrownBy(() -> onBareClassPath(option, value, from, to))
        .cause()
        .hasMessageContainingAll("not on the class path", library);

    assertThat(directory.toFile().list()).containsExactly("in.csv");
  }

  @ParameterizedTest
  @CsvSource({
    "by, n, out.gz",
    "compress-program, gzip, out",
    "count, true, out",
    "mode, threads, out"
  })
  void otherOptionsNeedNoLibrary(String option, String value, String name) throws Exception {
    onBareClassPath(option, value, input.get(0).toString(), directory.resolve(name).toString());

    assertThat(directory.resolve(name)).isNotEmptyFile();
  }

  private static void onBareClassPath(String option, String value, String input, String output)
      throws Exception {
    URL library = ShardSort.class.getProtectionDomain().getCodeSource().getLocation();
    try (URLClassLoader loader =
        new URLClassLoader(new URL[] {library}, ClassLoader.getPlatformClassLoader())) {
      if (option.equals("kryo")) {
        loader
            .loadClass(Codec.class.getName())
            .getMethod("kryo", Class.class)
            .invoke(null, String.class);
      }
      Object builder =
          loader.loadClass(ShardSort.class.getName()).getMethod("builder").invoke(null);
      builder
          .getClass()
          .getMethod("option", String.class, String.class)
          .invoke(builder, option, value);
      builder
          .getClass()
          .getMethod("sortFiles", List.class, String.class)
          .invoke(builder, List.of(input), output);
    }
  }
}
