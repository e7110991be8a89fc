package dev.shardsort.coordinator.http.server;

import static dev.shardsort.testing.SortContract.assertSame;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.shardsort.SortReport;
import dev.shardsort.coordinator.http.JobRequest;
import dev.shardsort.coordinator.http.Keep;
import dev.shardsort.coordinator.http.client.RemoteSort;
import dev.shardsort.input.Source;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.output.Destination;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.concurrent.DaemonThreads;
import dev.shardsort.support.progress.Progress;
import dev.shardsort.support.text.JsonObject;
import dev.shardsort.testing.Case;
import dev.shardsort.testing.Cases;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Jobs that run side by side on one cluster. */
@Timeout(120)
class SeveralJobsTest {
  private static final Duration MAX_WAIT = Duration.ofMinutes(1);
  private static final SortOptions SHARED =
      SortOptions.DEFAULTS.with(Settings.SHARED_STORAGE, true);
  private static TestCluster cluster;
  @TempDir Path directory;

  @BeforeAll
  static void start(@TempDir Path home) {
    cluster = TestCluster.ofUnequalWorkers(home);
  }

  @AfterAll
  static void stop() {
    cluster.close();
  }

  @Test
  void pipeThatIsNotReadHoldsBackItsOwnJobAlone() throws IOException {
    int lines = 130_000;
    String filler = "x".repeat(992);
    Path input =
        Files.write(
            directory.resolve("in"), Case.lines(lines, i -> (1_000_000 + i * 7 % lines) + filler));
    CompletableFuture<Boolean> begun = new CompletableFuture<>();
    CompletableFuture<Boolean> resumed = new CompletableFuture<>();
    CRC32C written = new CRC32C();
    ByteSink pipe =
        (bytes, offset, length) -> {
          begun.complete(true);
          resumed.join();
          written.update(bytes, offset, length);
        };
    CompletableFuture<SortReport> held =
        inBackground(
            () ->
                cluster.sort(
                    SHARED.with(Settings.SHARDS, 40),
                    Source.ofPaths(List.of(input)),
                    new Destination.OfStream("pipe", pipe.asStream())));
    begun.join();

    assertThat(sort(SortOptions.DEFAULTS, "b\na\n")).isEqualTo("a\nb\n");
    assertThatThrownBy(() -> sort(Case.options("by=a", "format=jsonl"), "{\"a\": 1}\n{\"a\": \n"))
        .hasMessageContaining("line 2");
    JsonObject job = jobOf(input);
    assertThat(job.text("state")).isEqualTo("running");
    assertThat(job.number("outputBytes")).isLessThan(3 * JobRequest.WINDOW_BYTES);
    resumed.complete(true);

    assertThat(held.join().retriedTasks()).isZero();
    CRC32C expected = new CRC32C();
    expected.update(Case.lines(lines, i -> (1_000_000 + i) + filler));
    assertThat(written.getValue()).isEqualTo(expected.getValue());
  }

  @Test
  void jobsAtOnceEachGetTheirOwnOutputWhileOthersAreCancelled() {
    List<CompletableFuture<Boolean>> all = new ArrayList<>();
    for (int i = 0; i < 6; i++) {
      Case given = Cases.randomLines(30_000 + i);
      String doomed =
          RemoteSort.detach(
              cluster.client,
              given.options(),
              given.streams(),
              null,
              new Cancellation(),
              new Progress());
      all.add(
          inBackground(
              () -> {
                ByteArrayOutputStream output = new ByteArrayOutputStream();
                SortReport report =
                    cluster.sort(
                        given.options(), given.streams(), new Destination.OfStream("pipe", output));
                assertSame(output.toByteArray(), given.expected());
                return report.warnings().isEmpty();
              }));
      cluster.client.cancel(doomed, Keep.NEVER);
    }
    assertThat(all).allMatch(CompletableFuture::join);
    await()
        .atMost(MAX_WAIT)
        .until(
            () ->
                cluster.client.workers().stream()
                    .allMatch(worker -> worker.text("state").equals("idle")));
  }

  @Test
  void jobsOnTheSameFileRunInTheOrderOfTheirRequests() throws IOException {
    Path total = Files.write(directory.resolve("total"), Case.lines(50_000, i -> "n" + i));
    String last = "";
    for (int i = 0; i < 4; i++) {
      Path more = Files.writeString(directory.resolve("more" + i), "a" + i + "\n");
      last =
          RemoteSort.detach(
              cluster.client,
              SHARED,
              Source.ofPaths(List.of(total, more)),
              new Destination.OfPath(total),
              new Cancellation(),
              new Progress());
    }
    RemoteSort.fetch(
        cluster.client,
        last,
        SortOptions.DEFAULTS,
        new Destination.OfStream("none", OutputStream.nullOutputStream()),
        false,
        new Cancellation(),
        new Progress());
    assertThat(Files.readAllLines(total)).hasSize(50_004).startsWith("a0", "a1", "a2", "a3");
  }

  @Test
  void recordsTooLongForOneWorkerGoToAnother() throws IOException {
    String wide = "w".repeat(18 << 20);
    Path input = Files.write(directory.resolve("in"), Case.lines(2, i -> (2 - i) + wide));
    Path output = directory.resolve("out");
    SortReport report =
        cluster.sort(
            SHARED.with(Settings.SHARDS, 2),
            Source.ofPaths(List.of(input)),
            new Destination.OfPath(output));
    assertSame(Files.readAllBytes(output), Case.lines(2, i -> (1 + i) + wide));
    assertThat(report.warnings())
        .singleElement()
        .asString()
        .contains("the -S of worker", "others did its part");
  }

  private static JsonObject jobOf(Path input) {
    return cluster.client.jobs().stream()
        .filter(job -> job.text("input").equals(input.toString()))
        .findFirst()
        .orElseThrow();
  }

  private static String sort(SortOptions options, String input) {
    ByteArrayOutputStream output = new ByteArrayOutputStream();
    cluster.sort(
        options,
        List.of(new Source.OfStream("in", new ByteArrayInputStream(Case.bytes(input)))),
        new Destination.OfStream("pipe", output));
    return output.toString(UTF_8);
  }

  private static <T> CompletableFuture<T> inBackground(Supplier<T> work) {
    return CompletableFuture.supplyAsync(work, task -> DaemonThreads.start("client", task));
  }
}
